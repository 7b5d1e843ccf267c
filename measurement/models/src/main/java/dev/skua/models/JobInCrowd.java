package dev.skua.models;

import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.ModelDoubt;
import dev.skua.models.ExactChain.Event;
import dev.skua.models.numerics.AbsorbingChain;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Follows one job through the steady state of the {@link ExactChain}. While it waits, its state is the whole crowd and
 * its {@link Spot} there. Once it has started, only its own worker matters.
 */
final class JobInCrowd {
    /**
     * How often, per arriving job, the chain may enter the rarest crowds, which are left out. An arrival that would
     * lead to one is turned away. After any other event that leads to one, a waiting job is followed no further.
     */
    private static final double NEGLIGIBLE = 1e-6;

    /** Replaces {@link #NEGLIGIBLE} where the chain would otherwise be too large. It lowers p999 by under 1%. */
    private static final double TOLERABLE = 1e-4;

    /** The most states of the job's chain, which take a few seconds of work. */
    private static final int MOST_PLACES = 500_000;

    /** The limit on places times workers squared, since in each place every worker may meet every other. */
    private static final double MOST_MEETINGS = 2e7;

    private static final int IN_SERVICE = -1;

    /**
     * A state of the followed job. Workers in the same state are alike, so the job is taken to be at the first of them.
     */
    private record Place(int crowd, Spot spot) {
        /** A record's default hash mixes three small numbers so little that most places would collide. */
        @Override
        public int hashCode() {
            return (crowd * 0x9E3779B1 + spot.worker()) * 0x85EBCA6B + spot.position();
        }

        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Place place && crowd == place.crowd && spot.equals(place.spot);
        }
    }

    private final ExactChain chain;
    private final PopulationModel model;
    private final double[] chances;
    private final Map<Integer, List<Event>> events = new LinkedHashMap<>();

    JobInCrowd(ExactChain chain, double[] chances) {
        this.chain = chain;
        this.chances = chances;
        model = chain.model;
        for (int crowd : commonCrowds()) {
            List<Event> own = new ArrayList<>();
            chain.events(crowd, false, own::add);
            events.put(crowd, own);
        }
    }

    /**
     * The crowds to keep. They are ranked by how often they are entered and not by the time spent in them, since those
     * that pass in an instant matter too.
     */
    private int[] commonCrowds() {
        // Throws early if the chain is far too large. Ranking by stationary chances is rougher, but needs no list of
        // events.
        withoutRarest(chances, 1);
        double[] flows = new double[chances.length];
        double[] all = {0};
        for (int crowd = 0; crowd < chances.length; crowd++) {
            int from = crowd;
            chain.events(crowd, true, event -> {
                flows[event.next()] += event.next() == from ? 0 : chances[from] * event.rate();
                all[0] += chances[from] * event.rate() * event.admitted();
            });
        }
        return withoutRarest(flows, all[0]);
    }

    private int[] withoutRarest(double[] flows, double whole) {
        double mostPlaces = Math.min(MOST_PLACES, MOST_MEETINGS / Math.pow(chain.workers(0).length, 2));
        int[] rarestFirst = IntStream.range(0, flows.length)
                .boxed()
                .sorted(Comparator.comparingDouble(crowd -> flows[crowd]))
                .mapToInt(Integer::intValue)
                .toArray();
        long places = IntStream.range(0, flows.length).mapToLong(chain::total).sum();
        int dropped = 0;
        for (double flow = flows[rarestFirst[0]];
                flow < NEGLIGIBLE * whole || places > mostPlaces;
                flow += flows[rarestFirst[dropped]]) {
            if (flow > TOLERABLE * whole) {
                throw NoAnswerException.unsupported(ModelDoubt.Plain.JOB_NEEDS_MORE_STATES);
            }
            places -= chain.total(rarestFirst[dropped++]);
        }
        return Arrays.stream(rarestFirst, dropped, flows.length).sorted().toArray();
    }

    JobTimes times() {
        Map<Place, Double> arrivals = new LinkedHashMap<>();
        events.forEach((crowd, own) -> own.stream()
                .filter(event -> events.containsKey(event.next()))
                .forEach(event -> {
                    int ahead = model.states
                            .get(chain.workers(crowd)[event.worker()])
                            .load();
                    for (int job = 1; job <= event.admitted(); job++) {
                        arrivals.merge(
                                at(event.next(), new Spot(event.move().to(), ahead + job, false)),
                                chances[crowd] * event.rate(),
                                Double::sum);
                    }
                }));
        AbsorbingChain<Place> job = new AbsorbingChain<>(
                arrivals.keySet(),
                this::exits,
                Comparator.comparingLong(place ->
                        ((long) place.spot().position() << 32) - place.spot().worker()));
        return new JobTimes(
                model.stages,
                job,
                job.start(arrivals),
                place -> place.crowd() == IN_SERVICE
                        ? model.states.get(place.spot().worker()).group()
                        : -1,
                model.dynamics.instantRate());
    }

    private Place at(int crowd, Spot spot) {
        return spot.isInService()
                ? new Place(
                        IN_SERVICE,
                        new Spot(model.number(model.states.get(spot.worker()).alone()), 1, false))
                : new Place(crowd, spot);
    }

    private void exits(Place place, AbsorbingChain.Exits<Place> exits) {
        Spot spot = place.spot();
        if (place.crowd() == IN_SERVICE) {
            serve(spot, exits);
            return;
        }
        int[] workers = chain.workers(place.crowd());
        int own = 0;
        while (workers[own] != spot.worker()) {
            own++;
        }
        for (Event event : Objects.requireNonNull(events.get(place.crowd()))) {
            Spot next = event.worker() == own
                    ? spot.after(event.move(), model)
                    : event.partner() == own ? spot.after(event.partnerMove(), model) : spot;
            if (events.containsKey(event.next())) {
                exits.add(at(event.next(), next), event.rate(), false);
            } else if (event.admitted() == 0) {
                exits.add(null, event.rate(), false);
            }
        }
    }

    private void serve(Spot spot, AbsorbingChain.Exits<Place> exits) {
        WorkerState worker = model.states.get(spot.worker());
        JobProcess job = model.dynamics.job;
        double rate = job.rate(worker.phase())
                * model.system.sites().get(worker.group()).speed();
        List<JobProcess.Next> after = job.after(worker.phase());
        if (after.isEmpty()) {
            exits.add(null, rate, false);
        }
        after.forEach(step -> exits.add(
                at(IN_SERVICE, new Spot(model.number(worker.with(1, step.phase())), 1, false)),
                rate * step.chance(),
                false));
    }
}
