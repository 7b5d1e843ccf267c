package dev.skua.cli.timeline;

import dev.skua.experiment.Words;
import dev.skua.experiment.result.Timeline;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A timeline as SVG. */
public final class Pictures {
    /** Okabe and Ito's colours, which the colour-blind can tell apart. */
    private static final List<String> COLOURS =
            List.of("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#f0e442", "#777777");

    /**
     * The most spans, steals or tasks that a picture shows. More cannot be told apart, and make viewers slow. The
     * timeline's other formats have them all.
     */
    private static final int MOST_DRAWN = 20_000;

    private static final int WIDTH = 1100;
    private static final int MARGIN = 60;
    private static final int TICKS = 5;

    private Pictures() {}

    static double start(Timeline.Log log) {
        return DoubleStream.concat(
                        log.spans().stream().mapToDouble(Timeline.Span::start),
                        log.steals().stream().mapToDouble(Timeline.Steal::sent))
                .min()
                .orElse(0);
    }

    static double end(Timeline.Log log) {
        return log.spans().stream().mapToDouble(Timeline.Span::end).max().orElse(0);
    }

    public static String gantt(Timeline.Log log) {
        List<Timeline.Span> spans = log.spans().stream()
                .sorted(Comparator.comparingDouble(Timeline.Span::start))
                .limit(MOST_DRAWN)
                .toList();
        double start = start(log);
        double end = Math.max(
                start + 1e-9,
                spans.stream().mapToDouble(Timeline.Span::end).max().orElse(0));
        double row = Math.max(2, Math.min(28, 640.0 / log.workers()));
        double bottom = 10 + row * log.workers();
        DoubleUnaryOperator x = time -> MARGIN + (WIDTH - 2 * MARGIN) * (time - start) / (end - start);
        StringBuilder svg = open(bottom + 45);
        svg.append(
                "<defs><marker id='tip' viewBox='0 0 6 6' refX='6' refY='3' markerWidth='6' markerHeight='6' orient='auto'><path d='M0 0L6 3L0 6z'/></marker></defs>\n");
        for (Timeline.Span span : spans) {
            double left = x.applyAsDouble(span.start());
            add(
                    svg,
                    "<rect x='%.2f' y='%.1f' width='%.2f' height='%.1f' fill='%s' stroke='white' stroke-width='0.3'/>",
                    left,
                    10 + row * span.worker(),
                    x.applyAsDouble(span.end()) - left,
                    0.8 * row,
                    colour(span.worker()));
        }
        log.steals().stream()
                .filter(steal -> steal.landed() <= end)
                .limit(MOST_DRAWN)
                .forEach(steal -> add(
                        svg,
                        "<line x1='%.2f' y1='%.1f' x2='%.2f' y2='%.1f' stroke='black' stroke-width='0.7' opacity='0.6' marker-end='url(#tip)'/>",
                        x.applyAsDouble(steal.sent()),
                        10 + row * (steal.victim() + 0.4),
                        x.applyAsDouble(steal.landed()),
                        10 + row * (steal.thief() + 0.4)));
        for (int worker = 0; worker < log.workers(); worker += (int) Math.ceil(14 / row)) {
            add(
                    svg,
                    "<text x='%d' y='%.1f' text-anchor='end'>%d</text>",
                    MARGIN - 6,
                    14 + row * (worker + 0.4),
                    worker);
        }
        for (int tick = 0; tick <= TICKS; tick++) {
            double time = start + (end - start) * tick / TICKS;
            add(
                    svg,
                    "<text x='%.1f' y='%.1f' text-anchor='middle'>%s</text>",
                    x.applyAsDouble(time),
                    bottom + 15,
                    new BigDecimal(time)
                            .round(new MathContext(5))
                            .stripTrailingZeros()
                            .toPlainString());
        }
        // The unit may come from a saved file, so it is kept to plain words.
        add(
                svg,
                "<text x='%d' y='%.1f' text-anchor='middle'>Time (%s) by worker. Arrows are steals.%s</text>",
                WIDTH / 2,
                bottom + 36,
                log.unit().replaceAll("[^a-z ]", ""),
                spans.size() < log.spans().size() || !log.complete() ? " Only the start is shown." : "");
        return svg.append("</svg>\n").toString();
    }

    /** Draws the task graph. Each task is one row below its lowest parent, in the colour of the worker that ran it. */
    static String graph(Timeline.Log log, List<List<Integer>> children) {
        int drawn = Math.min(children.size(), MOST_DRAWN);
        int[] depths = new int[children.size()];
        // Spans are recorded as they end, so parents come first.
        for (int task = 0; task < drawn; task++) {
            for (int child : children.get(task)) {
                depths[child] = Math.max(depths[child], depths[task] + 1);
            }
        }
        double[] places = new double[children.size()];
        Map<Integer, List<Integer>> rows = IntStream.range(0, drawn)
                .boxed()
                .collect(Collectors.groupingBy(task -> depths[task], TreeMap::new, Collectors.toList()));
        for (List<Integer> tasks : rows.values()) {
            // A task starts with the x position of a parent, so sorting by position keeps siblings together.
            tasks.sort(Comparator.comparingDouble(task -> places[task]));
            for (int i = 0; i < tasks.size(); i++) {
                double place = 10 + (WIDTH - 20) * (i + 0.5) / tasks.size();
                places[tasks.get(i)] = place;
                children.get(tasks.get(i)).forEach(child -> places[child] = place);
            }
        }
        double row = Math.max(4, Math.min(60, 900.0 / rows.size()));
        StringBuilder svg = open(40 + row * rows.size());
        for (int task = 0; task < drawn; task++) {
            for (int child :
                    children.get(task).stream().filter(each -> each < drawn).toList()) {
                add(
                        svg,
                        "<line x1='%.1f' y1='%.1f' x2='%.1f' y2='%.1f' stroke='#bbb' stroke-width='0.5'/>",
                        places[task],
                        10 + row * depths[task],
                        places[child],
                        10 + row * depths[child]);
            }
        }
        for (int task = 0; task < drawn; task++) {
            int worker = log.spans().get(task).worker();
            add(
                    svg,
                    "<circle cx='%.1f' cy='%.1f' r='%.1f' fill='%s'><title>worker %d</title></circle>",
                    places[task],
                    10 + row * depths[task],
                    Math.min(5, row / 2),
                    colour(worker),
                    worker);
        }
        add(
                svg,
                "<text x='10' y='%.1f'>%d of %d tasks, coloured by worker; colours repeat after %d.</text>",
                30 + row * rows.size(),
                drawn,
                children.size(),
                COLOURS.size());
        return svg.append("</svg>\n").toString();
    }

    private static StringBuilder open(double height) {
        return new StringBuilder(Words.format(
                "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %.0f' font-family='sans-serif' font-size='12'>\n<rect width='100%%' height='100%%' fill='white'/>\n",
                WIDTH, height));
    }

    private static void add(StringBuilder svg, String pattern, Object... values) {
        svg.append(Words.format(pattern, values)).append('\n');
    }

    private static String colour(int worker) {
        return COLOURS.get(worker % COLOURS.size());
    }
}
