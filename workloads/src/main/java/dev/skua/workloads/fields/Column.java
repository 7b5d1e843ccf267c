package dev.skua.workloads.fields;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Objects;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The values of one column. A field such as {@code 1,234} or {@code 01/02/2024} is kept in both its readings until the
 * column has ended, since a later field may show which is right.
 */
public final class Column {
    private final Fields fields;
    private final DoubleStream.Builder values = DoubleStream.builder();
    private final BitSet ambiguous = new BitSet();
    private final DoubleStream.Builder otherValues = DoubleStream.builder();

    /**
     * A double cannot hold a time since 1970 to a nanosecond, so stamps are kept as exact differences from the first.
     */
    private @Nullable BigDecimal origin;

    private int count;
    private int decimals;

    /** Columns that are written in the same format, such as a start and an end, may share one {@link Fields}. */
    public Column(Fields fields) {
        this.fields = fields;
    }

    public void add(long line, String field) {
        Fields.Value value = fields.read(line, field);
        BigDecimal from = origin != null ? origin : fields.holdsStamps ? value.likely() : BigDecimal.ZERO;
        origin = from;
        values.add(value.likely().subtract(from).doubleValue());
        decimals = Math.max(decimals, value.likely().scale());
        BigDecimal other = value.other();
        if (other != null) {
            ambiguous.set(count);
            otherValues.add(other.subtract(from).doubleValue());
        }
        count++;
    }

    /** The offset that was subtracted from each value: the first timestamp, or 0 for a column of durations. */
    public BigDecimal origin() {
        return Objects.requireNonNullElse(origin, BigDecimal.ZERO);
    }

    /** The value of the last digit in the field that has the most decimals. */
    public double resolution() {
        return BigDecimal.ONE.movePointLeft(decimals).doubleValue();
    }

    /** Returns the values, with the ambiguous fields resolved. Call it only once. */
    public double[] finish() {
        fields.finish();
        double[] all = values.build().toArray();
        if (fields.hasGuessedWrong()) {
            double[] others = otherValues.build().toArray();
            for (int row = ambiguous.nextSetBit(0), next = 0; row >= 0; row = ambiguous.nextSetBit(row + 1)) {
                all[row] = others[next++];
            }
        }
        return all;
    }
}
