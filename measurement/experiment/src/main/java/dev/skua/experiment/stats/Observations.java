package dev.skua.experiment.stats;

import dev.skua.experiment.QueueingSystem;
import dev.skua.workloads.Trace;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The response and the wait of jobs, overall and by the group where they arrived. A steady state files them by time.
 * Replications of a finite workload file them by their number, so that batches are whole replications.
 */
public final class Observations {
    /** There may be many groups, so their histograms are coarser. */
    private static final int GROUP_DIGITS = 2;

    /** The response and the wait overall, and then of each group if there are several. */
    private final TimeSeries[] series;

    public Observations(int groups) {
        this(IntStream.range(0, groups == 1 ? 2 : 2 + 2 * groups)
                .mapToObj(i -> i < 2 ? new TimeSeries() : new TimeSeries(GROUP_DIGITS))
                .toArray(TimeSeries[]::new));
    }

    private Observations(TimeSeries[] series) {
        this.series = series;
    }

    public void record(double when, int home, double wait, double response) {
        series[0].record(when, response);
        series[1].record(when, wait);
        if (series.length > 2) {
            series[2 + 2 * home].record(when, response);
            series[3 + 2 * home].record(when, wait);
        }
    }

    public TimeSeries responses() {
        return series[0];
    }

    public static Observations pool(List<Observations> parts, double end) {
        return new Observations(IntStream.range(0, parts.get(0).series.length)
                .mapToObj(i -> TimeSeries.pool(
                        parts.stream().map(part -> part.series[i]).toList(), end, true))
                .toArray(TimeSeries[]::new));
    }

    /** Only the responses' means, which is cheap enough to do often. */
    public static TimeSeries poolMeans(List<Observations> parts, double end) {
        return TimeSeries.pool(parts.stream().map(Observations::responses).toList(), end, false);
    }

    /** Why a group that depends on others' help is not steady, if one is not. It may be too small to show in the whole. */
    public static Optional<String> unsteadyGroup(List<Observations> parts, QueueingSystem system, Summary stretch) {
        return IntStream.range(0, system.sites().size())
                .filter(group -> system.sites().size() > 1
                        && !system.isFinite()
                        && system.stability().needsHelp(group))
                .filter(group -> TimeSeries.pool(
                                parts.stream()
                                        .map(part -> part.series[2 + 2 * group])
                                        .toList(),
                                stretch.end(),
                                false)
                        .summarize(stretch.start(), stretch.end())
                        .flatMap(own -> own.batches().unsteadiness())
                        .isPresent())
                .mapToObj(group -> "the responses of '"
                        + system.sites().get(group).name() + "' have not settled, and it may be overloaded")
                .findFirst();
    }

    /** The figures that simulated and live results share, beyond the response itself. */
    public Map<String, Object> details(QueueingSystem system, double warmUp, double end, Activity activity) {
        Map<String, Object> details = new LinkedHashMap<>();
        series[1].summarize(warmUp, end).ifPresent(waits -> details.put("wait", waits.estimate()));
        details.putAll(activity.figures(group -> true, system.rules()));
        series[0].summarize(warmUp, end).ifPresent(responses -> details.put("responseTail", responses.tail()));
        if (series.length > 2) {
            details.put(
                    "clusters",
                    IntStream.range(0, system.sites().size())
                            .mapToObj(group -> cluster(system, group, warmUp, end, activity))
                            .toList());
        }
        Trace trace = system.workload().trace();
        if (trace != null) {
            details.put(
                    "trace",
                    new TreeMap<>(Map.of(
                            "jobs",
                            trace.jobs(),
                            "gapScv",
                            trace.gapScv(),
                            "sizes",
                            trace.hasSizes() ? "trace" : "service")));
        }
        return details;
    }

    private Map<String, Object> cluster(
            QueueingSystem system, int group, double warmUp, double end, Activity activity) {
        Map<String, Object> figures =
                new LinkedHashMap<>(Map.of("name", system.sites().get(group).name()));
        series[2 + 2 * group]
                .summarize(warmUp, end)
                .ifPresent(responses -> figures.put("response", responses.estimate()));
        series[3 + 2 * group].summarize(warmUp, end).ifPresent(waits -> figures.put("wait", waits.estimate()));
        figures.putAll(activity.figures(each -> each == group, system.rules()));
        return figures;
    }
}
