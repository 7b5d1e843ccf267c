package dev.skua.models;

import dev.skua.experiment.NoAnswerException;
import dev.skua.experiment.doubt.LoadDoubt;
import dev.skua.experiment.result.Verdict;
import java.util.function.IntToDoubleFunction;

/**
 * Tells queues that grow without bound from ones that are merely long, as the truncation doubles. Both kinds pile up at
 * the truncation and lose jobs there. The <em>loss</em> is the share of jobs lost, and the <em>gain</em> is how much
 * one doubling lowers it. In a stable system the loss goes to 0. In an overloaded one the gains die away and the loss
 * stays.
 */
final class Growth {
    /**
     * If each gain is at most this multiple of the one before, all further gains add up to little more than the last.
     */
    private static final double DYING = 0.6;

    private static final int LEAST_TRUNCATION = 256;

    private double lastLoss = Double.NaN;
    private double lastGain = Double.NaN;

    void refuseIfUnbounded(FixedPoint point) {
        PopulationModel model = point.model;
        double loss = 1 - model.throughput(point.occupancy) / model.offered(point.occupancy);
        double gain = lastLoss - loss;
        boolean stays = gain <= DYING * lastGain + 1e-7 * loss && loss > 10 * gain;
        lastLoss = loss;
        lastGain = gain;
        if (!stays
                || model.maxJobs < LEAST_TRUNCATION
                || model.system.stability().isSure()) {
            return;
        }
        for (int group = 0; group < model.groups(); group++) {
            if (pilesUp(point, group)) {
                throw new NoAnswerException(
                        Verdict.OVERLOADED,
                        new LoadDoubt.ThievesFallBehind(
                                model.system.sites().get(group).name()));
            }
        }
    }

    private static boolean pilesUp(FixedPoint point, int group) {
        PopulationModel model = point.model;
        IntToDoubleFunction quarter = part ->
                point.mean(state -> state.group() == group && 4L * state.jobs() / (model.maxJobs + 1) == part ? 1 : 0);
        return quarter.applyAsDouble(3)
                > Math.max(quarter.applyAsDouble(2), 0.25 * model.shares[model.groupStart[group]]);
    }
}
