package dev.skua.benchmarks;

import java.util.List;
import java.util.Locale;
import java.util.Map;

/**
 * Draws an SVG chart of the best peer's figure divided by Skua's. Each benchmark figure has a row, with a dot and its
 * 95% interval for each run. The axis is logarithmic.
 */
final class Chart {
    private static final List<String> COLOURS = List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7");
    private static final int LEFT = 290;
    private static final int PIXELS_PER_DOUBLING = 70;

    /** The axis runs from 1/8 to 8, and a ratio beyond that is drawn at its end. */
    private static final int DOUBLINGS = 3;

    private static final int WIDTH = LEFT + 2 * DOUBLINGS * PIXELS_PER_DOUBLING + 30;
    private static final int TOP = 64;
    private static final int ROW = 18;

    private final StringBuilder svg = new StringBuilder();

    private Chart() {}

    static String of(List<SavedRun> runs) {
        List<Map<Standing.Event, Standing>> best =
                runs.stream().map(Tables::bestPeers).toList();
        List<Standing.Event> events =
                best.stream().flatMap(run -> run.keySet().stream()).distinct().toList();
        int bottom = TOP + events.size() * ROW;
        Chart chart = new Chart();
        chart.add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>",
                WIDTH, bottom + 8);
        chart.add("<rect width='100%%' height='100%%' fill='white'/>");
        for (int row = 0; row < events.size(); row++) {
            chart.label(events.get(row), row);
        }
        chart.axis(bottom);
        for (int run = 0; run < runs.size(); run++) {
            String colour = COLOURS.get(run % COLOURS.size());
            chart.add(
                    "<text x='%d' y='20' fill='%s'>&#9679; Java %s</text>",
                    10 + 70 * run, colour, runs.get(run).java());
            for (Standing standing : best.get(run).values()) {
                double y = TOP + ROW * (events.indexOf(standing.event()) + (run + 1.0) / (runs.size() + 1));
                chart.dot(standing, y, colour);
            }
        }
        return chart.svg + "</svg>\n";
    }

    private void label(Standing.Event event, int row) {
        int y = TOP + row * ROW;
        if (row % 2 == 0) {
            add("<rect y='%d' width='100%%' height='%d' fill='#f3f3f3'/>", y, ROW);
        }
        String title = event.title().replace("&", "&amp;").replace("<", "&lt;");
        add(
                "<text x='10' y='%d'>%s, %d worker%s</text>",
                y + 13, title, event.workers(), event.workers() == 1 ? "" : "s");
    }

    private void axis(int bottom) {
        add("<text x='%.0f' y='20' text-anchor='middle'>The best peer's figure over Skua's</text>", x(1));
        add("<text x='%.0f' y='38' text-anchor='end'>&#8592; Skua is behind</text>", x(1) - 12);
        add("<text x='%.0f' y='38'>Skua is ahead &#8594;</text>", x(1) + 12);
        for (int power = -DOUBLINGS; power <= DOUBLINGS; power++) {
            double x = x(Math.pow(2, power));
            String tick = (power < 0 ? "1/" : "") + (1 << Math.abs(power));
            add("<path d='M%.0f %dV%d' stroke='%s'/>", x, TOP, bottom, power == 0 ? "black" : "#ccc");
            add("<text x='%.0f' y='%d' text-anchor='middle'>%s</text>", x, TOP - 6, tick);
        }
    }

    private void dot(Standing standing, double y, String colour) {
        add(
                "<path d='M%.1f %.1fH%.1f' stroke='%s' stroke-width='2'/>",
                x(standing.low()), y, x(standing.high()), colour);
        add("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", x(standing.ratio()), y, colour);
    }

    private static double x(double ratio) {
        double doublings = Math.max(-DOUBLINGS, Math.min(DOUBLINGS, Math.log(ratio) / Math.log(2)));
        return LEFT + (doublings + DOUBLINGS) * PIXELS_PER_DOUBLING;
    }

    @SuppressWarnings("AnnotateFormatMethod") // @FormatMethod is Error Prone's, which is not a dependency.
    private void add(String pattern, Object... values) {
        svg.append(String.format(Locale.ROOT, pattern, values)).append('\n');
    }
}
