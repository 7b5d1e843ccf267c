package dev.skua.experiment.stats;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.experiment.doubt.SampleDoubt;
import dev.skua.experiment.result.Figures;
import dev.skua.experiment.result.StreamFigures;
import dev.skua.experiment.scenario.QueueingSystem;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * The response and the wait of jobs, overall and by the group where they arrived. A steady-state run records them by
 * time. Replications of a finite workload record them by the replication's number, so that batches are whole
 * replications.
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

    /** Merges the parts' response times without their histograms, which is cheap enough to do often. */
    public static TimeSeries poolMeans(List<Observations> parts, double end) {
        return TimeSeries.pool(parts.stream().map(Observations::responses).toList(), end, false);
    }

    /**
     * Why a group that depends on others' help is not steady, if one is not. Such a group may be too small to show in
     * the overall mean.
     */
    public static Optional<Doubt> unsteadyGroup(List<Observations> parts, QueueingSystem system, Summary stretch) {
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
                .<Doubt>mapToObj(group ->
                        new SampleDoubt.UnsteadyGroup(system.sites().get(group).name()))
                .findFirst();
    }

    /** The figures that simulated and live results share, beyond the response itself. */
    public List<Figures> figures(QueueingSystem system, double warmUp, double end, Activity activity) {
        List<Figures> figures = new ArrayList<>();
        series[1].summarize(warmUp, end).ifPresent(waits -> figures.add(new StreamFigures.Wait(waits.estimate())));
        figures.add(activity.figures(group -> true, system.rules()));
        series[0]
                .summarize(warmUp, end)
                .ifPresent(responses -> figures.add(new StreamFigures.ResponseTail(responses.tail())));
        if (series.length > 2) {
            figures.add(new StreamFigures.ByCluster(IntStream.range(
                            0, system.sites().size())
                    .mapToObj(group -> new StreamFigures.ByCluster.Group(
                            system.sites().get(group).name(),
                            series[2 + 2 * group]
                                    .summarize(warmUp, end)
                                    .map(Summary::estimate)
                                    .orElse(null),
                            series[3 + 2 * group]
                                    .summarize(warmUp, end)
                                    .map(Summary::estimate)
                                    .orElse(null),
                            activity.figures(each -> each == group, system.rules())))
                    .toList()));
        }
        return figures;
    }
}
