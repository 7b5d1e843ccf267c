package dev.skua.workloads.traces;

import dev.skua.workloads.TraceNote;
import dev.skua.workloads.files.TraceOptions;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the order of a file's rows says about its times. Each method may return a note for the user. */
final class Order {
    private static final double DAY = 86_400;

    /** A log that is written as jobs end is out of order by about their length. */
    private static final double DISORDER = 3600;

    /** A longer lull around midnight may as well be a row that is out of order. */
    private static final double LONGEST_LULL = 6 * 3600;

    private Order() {}

    /**
     * Checks whether most rows are out of order. The column may then hold gaps or latencies, and sorting those would
     * give a false trace. Returns a note if the column has a name, and throws if it has none.
     */
    static Optional<TraceNote> check(double[] times, boolean isNamed) {
        long early = 0;
        long late = 0;
        double greatest = Double.NEGATIVE_INFINITY;
        double least = Double.POSITIVE_INFINITY;
        for (double time : times) {
            early += time < greatest ? 1 : 0;
            late += time > least ? 1 : 0;
            greatest = Math.max(greatest, time);
            least = Math.min(least, time);
        }
        if (2 * Math.min(early, late) <= times.length) {
            return Optional.empty();
        }
        if (!isNamed) {
            throw new IllegalArgumentException(
                    TraceNote.Plain.OUT_OF_ORDER.text() + ", and if not, --trace-stamps arrival");
        }
        return Optional.of(TraceNote.Plain.OUT_OF_ORDER);
    }

    /** Gives times of day their days. */
    static Optional<TraceNote> addDays(double[] times, TraceOptions.@Nullable Dates given) {
        if (given == TraceOptions.Dates.SAME_DAY || times.length < 2) {
            return Optional.empty();
        }
        // Each step is measured the shorter way round the clock, so 23:59 to 00:01 is a rise.
        long falls = IntStream.range(1, times.length)
                .filter(row -> Math.IEEEremainder(times[row] - times[row - 1], DAY) < 0)
                .count();
        long rises = IntStream.range(1, times.length)
                .filter(row -> Math.IEEEremainder(times[row] - times[row - 1], DAY) > 0)
                .count();
        int direction = falls > rises && given != TraceOptions.Dates.NEXT_DAY ? -1 : 1;
        double[] steps = IntStream.range(1, times.length)
                .mapToDouble(row -> direction * (times[row] - times[row - 1]))
                .toArray();
        DoubleSummaryStatistics all = Arrays.stream(times).summaryStatistics();
        boolean isShuffled = 4 * Math.min(falls, rises) >= times.length && all.getMax() - all.getMin() < DAY / 2;
        if (given != TraceOptions.Dates.NEXT_DAY
                && (isShuffled || Arrays.stream(steps).allMatch(step -> step >= -DISORDER))) {
            return Optional.empty();
        }
        for (int row = 1; row < times.length; row++) {
            double step = steps[row - 1];
            if (step < -DISORDER && step + DAY > LONGEST_LULL && given != TraceOptions.Dates.NEXT_DAY) {
                throw new IllegalArgumentException("its times of day go back by hours at job " + (row + 1)
                        + "; say what that means with --trace-dates next-day or same-day");
            }
            times[row] = times[row - 1]
                    + direction * (step < -DISORDER ? step + DAY : step > DAY - DISORDER ? step - DAY : step);
        }
        return Optional.of(TraceNote.Plain.CROSSES_MIDNIGHT);
    }

    static Optional<TraceNote> ties(double[] times) {
        long ties = IntStream.range(1, times.length)
                .filter(row -> times[row] == times[row - 1])
                .count();
        return 4 * ties <= times.length
                ? Optional.empty()
                : Optional.of(new TraceNote.TiedTimes(100 * ties / times.length));
    }
}
