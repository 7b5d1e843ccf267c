package dev.skua.experiment.doubt;

import dev.skua.experiment.Words;
import java.util.List;
import java.util.stream.Collectors;

/** How the host spoiled a live run, and what about the host did it. */
public sealed interface HostDoubt extends Doubt {
    /** The doubts whose text is fixed. */
    enum Plain implements HostDoubt {
        HOST_CROWDED("the host had no CPU time to spare"),
        HOST_TOO_SLOW("the workers could serve this load, but the host gave them too little CPU time"),
        NO_QUIET_JOBS("the host's stalls delayed almost every job"),
        NO_CPU_ACCOUNTS("this system does not say where its CPU time went"),
        TOO_SHORT_FOR_ACCOUNTS("the run was too short to tell where the CPU time went");

        private final String text;

        Plain(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    record Disturbed(Doubt symptom, List<Doubt> causes) implements HostDoubt {
        @Override
        public String text() {
            return symptom.text() + ": " + causes.stream().map(Doubt::text).collect(Collectors.joining("; "));
        }

        @Override
        public String code() {
            return symptom.code();
        }
    }

    record Also(Doubt first, Doubt second) implements HostDoubt {
        @Override
        public String text() {
            return first.text() + "; also, " + second.text();
        }

        @Override
        public String code() {
            return first.code();
        }
    }

    record StallsRaisedMean(double factor) implements HostDoubt {
        @Override
        public String text() {
            return Words.format("stalls of the host made the mean %.3g times as long", factor);
        }
    }

    record StallsLeftIn(double factor) implements HostDoubt {
        @Override
        public String text() {
            return Words.format("stalls that could not be corrected for made the mean %.3g times as long", factor);
        }
    }

    record CpuTaken(double others, List<String> busiest, double hypervisor, double quota) implements HostDoubt {
        @Override
        public String text() {
            return Words.format(
                    "%.0f%% of the CPU time went to other processes%s, %.0f%% to the hypervisor and %.0f%% to a cgroup's quota",
                    100 * others,
                    busiest.isEmpty() ? "" : " (" + String.join(", ", busiest) + ")",
                    100 * hypervisor,
                    100 * quota);
        }
    }

    record HostBusy(CpuTaken accounts) implements HostDoubt {
        @Override
        public String text() {
            return "the host is busy: just now, " + accounts.text();
        }
    }

    record CoarseTimer(double lateMillis, double leastServiceMillis) implements HostDoubt {
        @Override
        public String text() {
            return Words.format(
                    "this host's timer is coarse, and wakes a thread %.1f ms late; use a mean-service of %.0f ms or more",
                    lateMillis, leastServiceMillis);
        }
    }

    record UnexplainedDelay(long stalls, double longestMillis, long gcMillis) implements HostDoubt {
        @Override
        public String text() {
            return stalls == 0
                    ? "a longer mean-service may help"
                    : Words.format(
                            "the collector paused for %d ms, yet threads stalled for up to %.1f ms. A hypervisor or an outer cgroup may not report what it takes; a longer mean-service suffers less",
                            gcMillis, longestMillis);
        }
    }
}
