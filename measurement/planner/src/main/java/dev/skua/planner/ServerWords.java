package dev.skua.planner;

import dev.skua.experiment.Words;
import dev.skua.experiment.result.Latency;
import dev.skua.experiment.result.PlanFigures;
import dev.skua.workloads.PoolKind;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** The parts of a plan's answer that name a server's own settings. */
final class ServerWords {
    private ServerWords() {}

    /** As in "14 threads (maxThreads)". */
    static String size(PlanFigures.Pool pool, int workers) {
        return pool.poolKind().count(workers)
                + (pool.setting() == null
                        ? " at once"
                        : " (" + pool.setting()
                                + (pool.ownThreads() == 0
                                        ? ""
                                        : ", of which " + pool.ownThreads() + " accept and select")
                                + ")");
    }

    /**
     * Sentences on the limits and their advised sizes, each after a space.
     *
     * @param isBlamed whether the plan's reason has named the limit that binds, and the sizes, already
     * @param figures puts responses into words
     */
    static String limits(PlanFigures.Plan plan, boolean isBlamed, Function<Latency, String> figures) {
        List<PlanFigures.Limit> limits = plan.limits();
        PlanFigures.Advised advised = plan.withAdvisedLimits();
        if (limits == null) {
            return "";
        }
        StringBuilder text = new StringBuilder();
        if (!isBlamed) {
            limits.forEach(limit -> text.append(Words.format(
                    " The pool '%s' has %s, at a load of %.2f%s.",
                    limit.name(),
                    limit.poolKind().count(limit.size()),
                    limit.load(),
                    limit.binds() ? ", and is the bottleneck" : "")));
            boolean noneBinds = plan.answer() != null && limits.stream().noneMatch(PlanFigures.Limit::binds);
            text.append(noneBinds ? " The threads are the only bottleneck." : "");
            text.append(
                    advised == null ? "" : " The advice is " + LimitAdvice.inWords(advised.workers(), limits) + ".");
        }
        if (advised != null) {
            text.append(
                    " With " + settings(plan, advised, limits) + ", expect " + figures.apply(advised.response()) + ".");
        }
        return text.toString();
    }

    private static String settings(PlanFigures.Plan plan, PlanFigures.Advised advised, List<PlanFigures.Limit> limits) {
        List<String> settings = new ArrayList<>();
        PlanFigures.Pool pool = plan.pool();
        if (pool != null && pool.setting() != null) {
            settings.add(pool.setting() + "=" + advised.workers());
        }
        limits.forEach(limit -> settings.add(limit.setting() + "=" + limit.advisedSize()
                + (limits.size() == 1 && limit.poolKind() == PoolKind.HIKARI ? "" : " for '" + limit.name() + "'")));
        return Words.list(settings, settings.size());
    }
}
