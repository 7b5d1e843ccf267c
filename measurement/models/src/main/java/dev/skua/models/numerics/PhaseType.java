package dev.skua.models.numerics;

import dev.skua.workloads.Distribution;
import dev.skua.workloads.ServiceLaw;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A mixture of Erlang laws with mean 1. It is made of exponential stages, so a Markov chain can represent it. */
public record PhaseType(List<Branch> branches) implements Distribution {
    public record Branch(double chance, int stages, double mean) {
        double secondMoment() {
            return mean * mean * (1 + 1.0 / stages);
        }

        double excess(double length) {
            return mean * new ServiceLaw.Erlang(stages).excess(length / mean);
        }
    }

    /** One exponential stage. The stages of all branches are numbered in a row. */
    public record Stage(double rate, double chanceOfStart, boolean isLast, double shareOfTime) {}

    public static PhaseType erlang(int stages) {
        return new PhaseType(List.of(new Branch(1, stages, 1)));
    }

    /**
     * A law with few stages and this second moment. Above an SCV of 1 it is two exponential branches that bring half
     * the work each, and else Tijms's mixture of k - 1 and k stages with one rate.
     */
    public static PhaseType withSecondMoment(double second) {
        double scv = second - 1;
        if (scv > 1) {
            double rare = (1 - Math.sqrt((scv - 1) / (scv + 1))) / 2;
            return new PhaseType(List.of(new Branch(1 - rare, 1, 0.5 / (1 - rare)), new Branch(rare, 1, 0.5 / rare)));
        }
        int k = Math.max(2, (int) Math.ceil(1 / scv));
        double fewer =
                Math.max(0, Math.min(1, (k * scv - Math.sqrt(Math.max(0, k * (1 + scv) - k * k * scv))) / (1 + scv)));
        double stageMean = 1 / (k - fewer);
        return new PhaseType(
                List.of(new Branch(fewer, k - 1, (k - 1) * stageMean), new Branch(1 - fewer, k, k * stageMean)));
    }

    public List<Stage> stages() {
        List<Stage> all = new ArrayList<>();
        for (Branch branch : branches) {
            for (int stage = 0; stage < branch.stages && branch.chance > 0; stage++) {
                all.add(new Stage(
                        branch.stages / branch.mean,
                        stage == 0 ? branch.chance : 0,
                        stage == branch.stages - 1,
                        branch.chance * branch.mean / branch.stages));
            }
        }
        return all;
    }

    private double mixed(ToDoubleFunction<Branch> figure) {
        return branches.stream()
                .mapToDouble(branch -> branch.chance * figure.applyAsDouble(branch))
                .sum();
    }

    @Override
    public double secondMoment() {
        return mixed(Branch::secondMoment);
    }

    @Override
    public double survival(double length) {
        return mixed(branch -> new ServiceLaw.Erlang(branch.stages).survival(length / branch.mean));
    }

    @Override
    public double excess(double length) {
        return mixed(branch -> branch.excess(length));
    }
}
