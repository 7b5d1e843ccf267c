package dev.skua.workloads;

import java.util.Locale;

/** What the reader of a trace noticed, or chose where a user may want to overrule it. */
public sealed interface TraceNote {
    /** A clause, without a full stop at the end. */
    String text();

    /** Those that have no figures. */
    enum Plain implements TraceNote {
        STAMPS_ARE_ENDS("this format stamps a job when it ends; --trace-stamps end takes its size off"),
        READ_AS_GAPS("the times were read as gaps"),
        SIZE_TAKEN_OFF("each arrival is its time less its size"),
        OUT_OF_ORDER("most rows are out of order; if the times are gaps between arrivals, add --trace-stamps gap"),
        CROSSES_MIDNIGHT("the times of day were taken to cross midnight; --trace-dates same-day says otherwise"),
        NO_REQUEST_TIME(
                "no field looks like $request_time; if one is, give its number with --trace-size, counting from the time"),
        SEVERAL_REQUEST_TIMES(
                "the first of several lengths of time was taken for $request_time; --trace-size takes another by its number"),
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

    record JobsInParts(int jobs) implements TraceNote {
        @Override
        public String text() {
            return jobs + " jobs were put together from their parts, whose rows count as skipped";
        }
    }

    record NoJsonObject(long line) implements TraceNote {
        @Override
        public String text() {
            return "line " + line + " is the first that was skipped for being no JSON object";
        }
    }

    record JoinedRecordings(int count) implements TraceNote {
        @Override
        public String text() {
            return "the file joins " + count + " recordings, and any time between them counts as a lull";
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

    /** The share is that of the run times. */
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

    /** The load is that pool's in the recording. */
    record FeedsPool(String name, double load) implements TraceNote {
        @Override
        public String text() {
            return String.format(
                    Locale.ROOT,
                    "the jobs hand work to the pool '%s', which had a load of %.2f. They were not seen to wait for it, so the plan leaves it out; plan it too, with --trace-where pool=%s",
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
