package dev.skua.workloads;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** What the reader of a trace noticed, or chose where a user may want to overrule it. */
public sealed interface TraceNote {
    /** A clause, without a full stop at the end. */
    String text();

    /** Notes whose text is fixed. */
    enum Plain implements TraceNote {
        STAMPS_ARE_ENDS(
                "this format logs the time at which a job ends; add --trace-stamps end to subtract the run time from it"),
        READ_AS_GAPS("the times were read as gaps"),
        SIZE_TAKEN_OFF("each arrival is the job's end minus its run time"),
        OUT_OF_ORDER("most rows are out of order; if the times are gaps between arrivals, add --trace-stamps gap"),
        CROSSES_MIDNIGHT("the times of day were taken to cross midnight; --trace-dates same-day says otherwise"),
        NO_REQUEST_TIME(
                "no field looks like a request's duration; if one is, give the server's pattern with --trace-log-format"),
        SEVERAL_REQUEST_TIMES(
                "the longest of several lengths of time was taken for $request_time; --trace-size takes another by its number, counting from the time"),
        MAY_BE_SAMPLED("a tracer may keep only some of the requests; if it has kept one in ten, plan with --growth 10"),
        RECORDING_CUT_OFF("the recording is cut off or damaged, so only the jobs before that place were read"),
        MIXED_POOLS("several pools or processes have used this name, and their jobs are mixed");

        private final String text;

        Plain(String text) {
            this.text = text;
        }

        @Override
        public String text() {
            return text;
        }
    }

    record TiedTimes(long percent) implements TraceNote {
        @Override
        public String text() {
            return percent
                    + "% of the jobs have the time of the row before, and so arrive in bursts; if the clock was coarse, they did not";
        }
    }

    record OtherSizeColumn(String name) implements TraceNote {
        @Override
        public String text() {
            return "'" + name + "' could be the size too; --trace-size chooses";
        }
    }

    record OtherLayout(long line) implements TraceNote {
        @Override
        public String text() {
            return "line " + line + " is the first that was skipped for having another layout";
        }
    }

    record OnlyJobs(Skip kind) implements TraceNote {
        @Override
        public String text() {
            return "the file has no other jobs, so its " + kind.text + " were read";
        }
    }

    /** The fields that may be {@code %D}, counted from 1. There are none if a pattern has said which it is. */
    record UnitOfPercentD(List<Integer> fields) implements TraceNote {
        @Override
        public String text() {
            String which = fields.stream().map(String::valueOf).collect(Collectors.joining(" or "));
            return (fields.isEmpty() ? "%D is" : "field " + which + " may be the duration %D, which is")
                    + " in microseconds in Apache and from Tomcat 10 on, and in milliseconds up to Tomcat 9; to read it, add "
                    + (fields.size() > 1 ? "--trace-size with its number, and " : "") + "--trace-size-unit us or ms";
        }
    }

    /**
     * A few sizes, on these lines, are far above the rest. The smallest of them is {@code factor} times the largest
     * other size, and together they are {@code share} of all the work.
     */
    record GiantSizes(List<Integer> lines, double factor, double share) implements TraceNote {
        private static final int MOST_NAMED = 5;

        @Override
        public String text() {
            return String.format(
                    Locale.ROOT,
                    "%s %s%s %s %.0f times any other or more, and %.0f%% of all the work; check that %s no stream, long poll or timeout",
                    lines.size() == 1 ? "the size on line" : "the " + lines.size() + " sizes on lines",
                    lines.stream()
                            .distinct()
                            .limit(MOST_NAMED)
                            .map(String::valueOf)
                            .collect(Collectors.joining(", ")),
                    lines.size() > MOST_NAMED ? " and others" : "",
                    lines.size() == 1 ? "is" : "are",
                    Math.floor(factor),
                    Math.floor(100 * share),
                    lines.size() == 1 ? "it is" : "each is");
        }
    }

    /**
     * The jobs belong to several services. {@code isGrave} is set for formats that are meant to hold several, such as
     * spans.
     */
    record SeveralServices(String column, String busiest, boolean isGrave) implements TraceNote {
        @Override
        public String text() {
            return "the jobs went to several services, and are taken for those of one pool; --trace-where " + column
                    + "=NAME chooses from " + busiest;
        }
    }

    record JoinedRecordings(int count) implements TraceNote {
        @Override
        public String text() {
            return "the file joins " + count
                    + " recordings, and any time between them counts as a time without traffic";
        }
    }

    record OfReplicas(int count) implements TraceNote {
        @Override
        public String text() {
            return "recordings that overlap in time are taken for " + count
                    + " replicas; a plan gives each a pool of its own, and other commands mix their jobs";
        }
    }

    record ClockCorrected(double factor) implements TraceNote {
        @Override
        public String text() {
            return String.format(
                    Locale.ROOT,
                    "the jobs' own times are %.3g times the durations of their events, so the times of submission were scaled by that too",
                    factor);
        }
    }

    record EventsDropped(long bytes) implements TraceNote {
        @Override
        public String text() {
            return "Flight Recorder dropped " + bytes
                    + " bytes of events; give it more room, as with -XX:FlightRecorderOptions:memorysize=100m";
        }
    }

    record CollectorPaused(long millis) implements TraceNote {
        @Override
        public String text() {
            return "the collector paused the service for up to " + millis
                    + " ms, which lengthens jobs and bunches arrivals; a few such pauses can decide a p99 by chance";
        }
    }

    record PoolResized(int least, int most) implements TraceNote {
        @Override
        public String text() {
            return "the pool's size changed, between " + least + " and " + most;
        }
    }

    record StartMissing(long jobs) implements TraceNote {
        @Override
        public String text() {
            return "the pool's first " + jobs
                    + " recorded jobs are not in the file. Unless they belong to an earlier recording, Flight Recorder has dropped the oldest data; raise its maxsize or maxage";
        }
    }

    /** The text is the agent's own. */
    record OfAgent(String text) implements TraceNote {}

    record PoolChosen(String name, boolean hasRequests, String others) implements TraceNote {
        @Override
        public String text() {
            return "this is the pool '" + name + "', since it "
                    + (hasRequests ? "takes the requests" : "does the most work that no other pool has asked for")
                    + "; --trace-where pool=NAME chooses another from " + others;
        }
    }

    /**
     * Jobs wait at {@code place} for a limit that the replay lacks. {@code share} is that wait over their total run
     * time.
     */
    record UnknownLimit(String place, double share) implements TraceNote {
        @Override
        public String text() {
            return String.format(
                    Locale.ROOT,
                    "jobs wait in %s for something that they share, for at least %.2g%% of their run time. The replay does not have that limit, and more traffic or more threads would lengthen those waits%s",
                    place,
                    100 * Math.min(0.99, share),
                    place.startsWith("com.zaxxer.hikari.") ? "; skua record sees this connection pool" : "");
        }
    }

    /**
     * Another pool, for which the jobs were not seen to wait.
     *
     * @param load that pool's load in the recording
     * @param isFed whether the jobs were seen to submit work to it
     */
    record PoolLeftOut(String name, double load, boolean isFed) implements TraceNote {
        @Override
        public String text() {
            return String.format(
                    Locale.ROOT,
                    isFed
                            ? "the jobs hand work to the pool '%s', which had a load of %.2f. They were not seen to wait for it, so the plan leaves it out; plan it too, with --trace-where pool=%s"
                            : "the plan leaves out the pool '%s', which had a load of %.2f. If its work grows with the traffic, plan it too, with --trace-where pool=%s",
                    name,
                    load,
                    name);
        }
    }

    record OtherWork(double share) implements TraceNote {
        @Override
        public String text() {
            return Math.round(100 * share)
                    + "% of the pool's work served no request, as handshakes and the later parts of asynchronous requests do, and is left out";
        }
    }

    record WaitsForOwnPool(long waits) implements TraceNote {
        @Override
        public String text() {
            return "jobs waited " + waits
                    + " times for other jobs of their own pool. The replay keeps those waits as they were, but on a smaller or a busier pool they grow, and may never end";
        }
    }

    record ConnectionsRefused(long requests) implements TraceNote {
        @Override
        public String text() {
            return requests
                    + " requests for a connection failed, so their jobs did less than their work; record with more connections";
        }
    }

    record JobsWithoutEvent(long jobs) implements TraceNote {
        @Override
        public String text() {
            return jobs
                    + " submitted jobs have no event: they were dropped by the recorder, rejected, cancelled, run inside another job, or unfinished at the end";
        }
    }
}
