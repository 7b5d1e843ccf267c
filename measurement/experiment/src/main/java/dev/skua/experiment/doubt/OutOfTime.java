package dev.skua.experiment.doubt;

import java.math.BigDecimal;

/** The engine stopped early. Its interval is sound, and merely wider than was asked for. */
public sealed interface OutOfTime extends Doubt {
    @Override
    default String code() {
        return Doubt.codeOf(OutOfTime.class);
    }

    /** The doubts whose text is fixed. */
    enum Plain implements OutOfTime {
        UNCONFIRMED("time ran out before a second run had confirmed the interval"),
        FEWER_RUNS("time ran out before all the runs were made"),
        NO_LIMITS("time ran out before the limits were found");

        private final String text;

        Plain(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    record WideInterval(double precision) implements OutOfTime {
        @Override
        public String text() {
            return "time ran out before the interval was within the "
                    + BigDecimal.valueOf(precision)
                            .movePointRight(2)
                            .stripTrailingZeros()
                            .toPlainString() + "% asked for";
        }
    }
}
