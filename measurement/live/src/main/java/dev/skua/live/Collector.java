package dev.skua.live;

import dev.skua.experiment.Arrivals;
import dev.skua.experiment.Keys;
import dev.skua.experiment.QueueingSystem;
import dev.skua.experiment.Scenario;
import dev.skua.experiment.Timeline;
import dev.skua.experiment.Window;
import dev.skua.experiment.stats.Activity;
import dev.skua.experiment.stats.Checkpoints;
import dev.skua.experiment.stats.Observations;
import dev.skua.experiment.stats.StoppingRule;
import dev.skua.experiment.stats.Summary;
import dev.skua.experiment.stats.TimeSeries;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Gathers what the passes of one cell saw, on the main thread, in memory that does not grow with their length. */
final class Collector {
    /** A stall is reported when it ends. This is how long that may take to be heard of. */
    private static final long REPORT_NANOS = 500_000_000;

    /** What the test for precision leaves out while the run goes on. The final warm-up is chosen on the twin. */
    private static final double EARLY_SHARE = 0.08;

    final Observations all;
    final TimeSeries quiet = new TimeSeries();
    final TimeSeries drainTimes = new TimeSeries();
    final Shadows shadows;
    final StallLog stalls;
    final Checkpoints checkpoints;
    final StoppingRule rule;
    final Activity activity;
    final @Nullable Timeline timeline;
    final SelfChecks.Tally tally = new SelfChecks.Tally();

    /** The horizon of each pass. */
    final List<Double> horizons = new ArrayList<>();

    Optional<String> pinningFailure = Optional.empty();

    private final QueueingSystem system;
    private final boolean finite;
    private final boolean owners;
    private final double leastEnd;
    private final DrawnJobs drawn;
    private final LiveObserver observer;
    private final Undecided undecided = new Undecided();
    private double lastEnd;

    Collector(Scenario scenario, QueueingSystem system, double precision, LiveObserver observer) {
        this.system = system;
        this.observer = observer;
        int workers = scenario.get(Keys.WORKERS);
        finite = system.isFinite();
        timeline = scenario.find(Keys.WINDOW).map(Timeline::new).orElse(null);
        leastEnd = scenario.find(Keys.WINDOW).map(Window::end).orElse(0.0);
        owners = scenario.get(Keys.ARRIVALS) == Arrivals.OWNER;
        all = new Observations(system.sites().size());
        activity = new Activity(system.sites().size());
        shadows = new Shadows(workers, system.utilisation());
        stalls = new StallLog(workers);
        checkpoints = new Checkpoints(system, workers, 10);
        rule = new StoppingRule(precision, precision, finite);
        drawn = new DrawnJobs(system, workers);
    }

    int passes() {
        return horizons.size();
    }

    long completed() {
        return tally.completed;
    }

    /** Takes the samples of a thread whose stalls hold up so many workers. */
    void drain(LiveRun run, SampleRing samples, int worker, int stalled) {
        RunClock clock = run.clock;
        samples.drain(new SampleRing.Reader() {
            @Override
            public void job(int home, long arrivalNanos, long startNanos, long endNanos) {
                double arrival = clock.units(arrivalNanos);
                double response = clock.units(endNanos - arrivalNanos);
                all.record(
                        finite ? passes() + 0.5 : arrival,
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

            /** A job that runs away from home is drawn as stolen when it starts; the scheduler keeps no log of its steals. */
            @Override
            public void part(int home, long startNanos, long endNanos) {
                double start = clock.units(startNanos);
                Objects.requireNonNull(timeline).span(worker, start, clock.units(endNanos), -1);
                if (owners && home != worker) {
                    timeline.steal(home, worker, start, start);
                }
            }

            @Override
            public void stall(long startNanos, long endNanos) {
                stalls.add(worker, startNanos, endNanos);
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

    /** For jobs that wait for no worker in particular. */
    void sampleShared(long jobs, double time) {
        tally.sampledJobTime += jobs * time;
    }

    /** Called at each look. It brings the horizon near once the mean is precise, and says so if the run is overloaded. */
    Optional<String> look(LiveRun run, long nowNanos, long backlog, Supplier<Activity> counts) {
        RunClock clock = run.clock;
        double now = clock.units(nowNanos);
        if (finite) {
            return Optional.empty();
        }
        shadows.seal(clock.units(nowNanos - REPORT_NANOS));
        decide(clock.units(nowNanos - 2 * REPORT_NANOS) - shadows.lead());
        boolean passes = now >= checkpoints.next();
        if ((passes || now >= rule.confirmsAt()) && nowNanos < clock.horizon()) {
            if (passes) {
                checkpoints.pass(now, activity.copy().add(counts.get(), 1), backlog);
            }
            if (now >= leastEnd && rule.test(all.responses(), EARLY_SHARE * now, now, this::objection)) {
                clock.closeSoon();
            }
        }
        return checkpoints.overload(backlog);
    }

    /** Why a stretch does not stand for the scenario, however narrow its interval. */
    Optional<String> objection(Summary responses) {
        return drawn.upTo(responses.end())
                .doubt(responses)
                .or(() -> Observations.unsteadyGroup(List.of(all), system, responses));
    }

    /** Why the responses cannot be quoted at the precision, if they cannot. */
    Optional<String> doubt(Optional<Summary> responses) {
        return drawn.upTo(0).flaw().or(() -> rule.doubt(responses, this::objection));
    }

    /** Sorts the jobs that ended before the time into quiet and shadowed. */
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

    /** The last second or so of jobs, as a ring of arrivals and responses. */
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
