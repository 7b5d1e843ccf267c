package dev.skua.live.run;

import dev.skua.experiment.HostStalls;
import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.result.Timeline;
import dev.skua.experiment.scenario.Arrivals;
import dev.skua.experiment.scenario.Keys;
import dev.skua.experiment.scenario.QueueingSystem;
import dev.skua.experiment.scenario.Scenario;
import dev.skua.experiment.scenario.TaskKind;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.Checkpoints;
import dev.skua.experiment.stats.Observations;
import dev.skua.experiment.stats.TimeSeries;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers the samples of all passes of one measurement, on the main thread, in bounded memory. */
public final class Collector {
    /** A thread reports a stall only when the stall ends. This is the time allowed for that report to arrive. */
    private static final long REPORT_NANOS = 500_000_000;

    public final Observations all;
    public final TimeSeries quiet = new TimeSeries();
    public final TimeSeries drainTimes = new TimeSeries();
    public final Shadows shadows;
    public final StallLog stalls;
    public final Checkpoints checkpoints;
    public final Activity activity;
    public final @Nullable Timeline timeline;
    public final Tally tally = new Tally();

    /** For each pass, the time from which no job arrived, in mean service times. */
    public final List<Double> horizons = new ArrayList<>();

    /** For each pass, the stalls that the pool cannot have caused; see {@link ProvenStalls}. */
    public final List<HostStalls> hostStalls = new ArrayList<>();

    public Optional<String> pinningFailure = Optional.empty();

    /** The number of jobs still unfinished when {@link LiveRun#drainSeconds} had passed after the horizon. */
    public long leftOver;

    private final boolean finite;
    private final boolean owners;

    private final LiveObserver observer;
    private final Undecided undecided = new Undecided();
    private ProvenStalls proven = new ProvenStalls();
    private double lastEnd;

    public Collector(Scenario scenario, QueueingSystem system, LiveObserver observer) {
        this.observer = observer;
        int workers = scenario.get(Keys.WORKERS);
        finite = system.isFinite();
        timeline = scenario.find(Keys.WINDOW).map(Timeline::new).orElse(null);
        owners = scenario.get(Keys.ARRIVALS) == Arrivals.OWNER;
        all = new Observations(system.sites().size());
        activity = new Activity(system.sites().size());
        shadows = new Shadows(workers, system.utilisation());
        stalls = new StallLog(workers);
        checkpoints = new Checkpoints(system, workers, 10);
    }

    /**
     * The position of a job in a {@link TimeSeries}: its arrival time or, for a finite workload, the middle of its
     * pass, such as 2.5 for pass 2. The jobs of a finite workload are independent only from pass to pass.
     */
    public static double filing(boolean finite, int pass, double arrival) {
        return finite ? pass + 0.5 : arrival;
    }

    public int passes() {
        return horizons.size();
    }

    public long completed() {
        return tally.completed;
    }

    /**
     * Empties one thread's ring. {@code stalled} is the number of workers that a stall of this thread holds up: 1 for a
     * worker, and all of them for the submitter.
     */
    void drain(LiveRun run, SampleRing samples, int worker, int stalled) {
        RunClock clock = run.clock;
        samples.drain(new SampleRing.Reader() {
            @Override
            public void job(int home, long arrivalNanos, long startNanos, long endNanos) {
                double arrival = clock.units(arrivalNanos);
                double response = clock.units(endNanos - arrivalNanos);
                all.record(
                        filing(finite, passes(), arrival),
                        run.groupOf(home),
                        clock.units(startNanos - arrivalNanos),
                        response);
                if (!finite) {
                    undecided.add(arrival, response);
                }
                tally.completed++;
                tally.waitTime += clock.units(startNanos - arrivalNanos);
                lastEnd = Math.max(lastEnd, arrival + response);
                observer.jobEnded(endNanos - arrivalNanos);
            }

            /**
             * The scheduler keeps no log of its steals, so a job that runs on another worker than the one it arrived at
             * is drawn as stolen at the moment it starts.
             */
            @Override
            public void part(int home, long startNanos, long endNanos) {
                double start = clock.units(startNanos);
                Objects.requireNonNull(timeline).span(worker, start, clock.units(endNanos), -1);
                if (owners && home != worker) {
                    timeline.steal(home, worker, start, start);
                }
            }

            @Override
            public void provenStall(long asleepSinceNanos, long startNanos, long endNanos) {
                proven.add(worker, clock.units(asleepSinceNanos), clock.units(startNanos), clock.units(endNanos));
            }

            @Override
            public void stall(long startNanos, long endNanos) {
                stalls.add(worker, startNanos, endNanos);
                proven.addGap(worker, clock.units(startNanos), clock.units(endNanos));
                if (!finite) {
                    shadows.add(clock.units(startNanos), clock.units(endNanos), stalled);
                }
            }
        });
    }

    void sampleLoad(int group, int load, double time) {
        activity.spend(group, load, time);
        sampleShared(load, time);
        tally.loadSamples++;
    }

    /** Adds jobs to the sampled time in the pool without assigning them to a worker, as for a shared queue. */
    void sampleShared(long jobs, double time) {
        tally.sampledJobTime += jobs * time;
    }

    /** Called at each poll of the run. Returns a doubt if the backlog grows without bound. */
    Optional<Doubt> look(LiveRun run, long nowNanos, long backlog, Supplier<Activity> counts) {
        RunClock clock = run.clock;
        double now = clock.units(nowNanos);
        if (finite) {
            return Optional.empty();
        }
        shadows.seal(clock.units(nowNanos - REPORT_NANOS));
        decide(clock.units(nowNanos - 2 * REPORT_NANOS) - shadows.lead());
        if (nowNanos < clock.horizon() && now >= checkpoints.next()) {
            checkpoints.pass(now, activity.copy().add(counts.get(), 1), backlog);
        }

        return checkpoints.overload(backlog);
    }

    /**
     * Takes the jobs that ended before {@code time}, and adds those that arrived outside all shadows to {@link #quiet}.
     */
    private void decide(double time) {
        for (; undecided.size > 0 && undecided.arrival() + undecided.response() < time; undecided.removeFirst()) {
            if (!shadows.covers(undecided.arrival())) {
                quiet.record(undecided.arrival(), undecided.response());
            }
        }
    }

    /** Called when the pass's threads have ended. */
    void endPass(LiveRun run, Activity counts, List<Intake> intakes, Optional<String> unpinned) {
        RunClock clock = run.clock;
        shadows.seal(Double.POSITIVE_INFINITY);
        decide(Double.POSITIVE_INFINITY);
        activity.add(counts, 1);
        drainTimes.record(passes() + 0.5, lastEnd);
        lastEnd = 0;
        horizons.add(clock.units(clock.horizon()));
        hostStalls.add(proven.of(run.lanes.size() + (owners ? 0 : 1), !owners, run.task == TaskKind.MEMORY));
        proven = new ProvenStalls();
        pinningFailure = unpinned;
        for (Intake intake : intakes) {
            tally.offered += intake.offered;
            tally.dropped += intake.dropped;
            tally.arrivals += intake.arrivals;
            tally.lagTime += clock.units(intake.lagNanos);
            tally.arrivalSpan = Math.max(tally.arrivalSpan, clock.units(Math.max(clock.horizon(), intake.lastNanos)));
        }
        for (Lane lane : run.lanes) {
            tally.askedTime += clock.units(lane.askedNanos);
            tally.givenTime += clock.units(lane.givenNanos);
        }
    }

    /**
     * The jobs of about the last second, which a stall that is not yet reported could still put in a shadow. A ring
     * buffer of pairs of arrival time and response time.
     */
    private static final class Undecided {
        private double[] ring = new double[1024];
        private int head;
        int size;

        void add(double arrival, double response) {
            if (2 * size == ring.length) {
                double[] old = ring;
                int first = head;
                ring = new double[2 * old.length];
                IntStream.range(0, old.length).forEach(i -> ring[i] = old[(first + i) % old.length]);
                head = 0;
            }
            int slot = (head + 2 * size++) % ring.length;
            ring[slot] = arrival;
            ring[slot + 1] = response;
        }

        double arrival() {
            return ring[head];
        }

        double response() {
            return ring[head + 1];
        }

        void removeFirst() {
            head = (head + 2) % ring.length;
            size--;
        }
    }
}
