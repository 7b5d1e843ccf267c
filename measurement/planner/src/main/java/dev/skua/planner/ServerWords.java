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

    /** As in " with 8 connections in 'orders'". It is empty if the jobs use no limit. */
    static String withPresentLimits(PlanFigures.Plan plan) {
        return listLimits(plan, " with ", limit -> limit.poolKind().count(limit.size()) + " in '" + limit.name() + "'");
    }

    /** As in " plus their waits for 'orders'". It is empty if the jobs use no limit. */
    static String waitsLeftOut(PlanFigures.Plan plan) {
        return listLimits(plan, " plus their waits for ", limit -> "'" + limit.name() + "'");
    }

    private static String listLimits(PlanFigures.Plan plan, String lead, Function<PlanFigures.Limit, String> words) {
        List<PlanFigures.Limit> limits = plan.limits();
        return limits == null
                ? ""
                : lead + Words.list(limits.stream().map(words).toList(), limits.size());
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
                    limit.binds() ? ", and waiting for them slows the responses noticeably" : "")));
            boolean noneBinds = plan.answer() != null && limits.stream().noneMatch(PlanFigures.Limit::binds);
            text.append(noneBinds ? " Waiting for them hardly slows the responses." : "");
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
