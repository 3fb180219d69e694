package approx.benchmark;

import static approx.harness.Terminal.format;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Time against graph size as SVG, with logarithmic axes and one panel for each query. */
final class Chart {
    private static final List<String> COLOURS = List.of("#D55E00", "#E69F00", "#56B4E9", "#0072B2");
    private static final int LEFT = 60;
    private static final int TOP = 60;
    private static final int WIDTH = 240;
    private static final int HEIGHT = 260;
    private static final int GAP = 30;
    private static final int INSET = 30;
    private static final int LEGEND_STEP = 180;

    private final List<Point> points = new ArrayList<>();

    private record Point(String panel, String series, int nodes, double millis) {}

    void add(String panel, String series, int nodes, double millis) {
        points.add(new Point(panel, series, nodes, millis));
    }

    String svg() {
        List<String> panels = distinct(Point::panel);
        List<String> series = distinct(Point::series);
        StringBuilder svg = new StringBuilder(format(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' font-family='sans-serif' font-size='12'>%n"
                        + "<title>Time to count, against the number of nodes</title>%n"
                        + "<rect width='100%%' height='100%%' fill='white'/>%n",
                LEFT + panels.size() * (WIDTH + GAP), TOP + HEIGHT + 50));
        for (int i = 0; i < series.size(); i++) {
            svg.append(dot(LEFT + i * LEGEND_STEP, 16, COLOURS.get(i)));
            svg.append(text(LEFT + i * LEGEND_STEP + 10, 20, "start", series.get(i)));
        }
        for (int power = lowestPower(); power <= highestPower(); power++) {
            double millis = Math.pow(10, power);
            String label =
                    power >= 3 ? format("%,.0f s", millis / 1000) : format(power < 0 ? "%s ms" : "%.0f ms", millis);
            svg.append(text(LEFT - 8, y(millis) + 4, "end", label));
        }
        for (int i = 0; i < panels.size(); i++) {
            panel(svg, panels.get(i), LEFT + i * (WIDTH + GAP), series);
        }
        return svg.append("</svg>\n").toString();
    }

    private void panel(StringBuilder svg, String panel, int left, List<String> series) {
        svg.append(text(left + WIDTH / 2.0, TOP - 12, "middle", panel));
        svg.append(text(left + WIDTH / 2.0, TOP + HEIGHT + 38, "middle", "nodes"));
        for (int power = lowestPower(); power <= highestPower(); power++) {
            svg.append(format("<path d='M%d %.1f h%d' stroke='#ddd'/>%n", left, y(Math.pow(10, power)), WIDTH));
        }
        for (int nodes : distinct(Point::nodes)) {
            svg.append(text(left + x(nodes), TOP + HEIGHT + 18, "middle", format("%,d", nodes)));
        }
        for (int i = 0; i < series.size(); i++) {
            StringBuilder line = new StringBuilder();
            for (Point point : points) {
                if (point.panel().equals(panel) && point.series().equals(series.get(i))) {
                    line.append(format("%.1f,%.1f ", left + x(point.nodes()), y(point.millis())));
                    svg.append(dot(left + x(point.nodes()), y(point.millis()), COLOURS.get(i)));
                }
            }
            svg.append(
                    format("<polyline points='%s' fill='none' stroke='%s' stroke-width='2'/>%n", line, COLOURS.get(i)));
        }
    }

    private double x(int nodes) {
        DoubleSummaryStatistics range = logRange(Point::nodes);
        double span = range.getMax() - range.getMin();
        return INSET + (WIDTH - 2 * INSET) * (span == 0 ? 0.5 : (Math.log10(nodes) - range.getMin()) / span);
    }

    private double y(double millis) {
        return TOP + HEIGHT * (highestPower() - Math.log10(millis)) / (highestPower() - lowestPower());
    }

    private int lowestPower() {
        return (int) Math.floor(logRange(Point::millis).getMin());
    }

    private int highestPower() {
        return (int) Math.floor(logRange(Point::millis).getMax()) + 1;
    }

    private DoubleSummaryStatistics logRange(ToDoubleFunction<Point> axis) {
        return points.stream().mapToDouble(axis).map(Math::log10).summaryStatistics();
    }

    private <T> List<T> distinct(Function<Point, T> field) {
        return points.stream().map(field).distinct().toList();
    }

    private static String dot(double x, double y, String colour) {
        return format("<circle cx='%.1f' cy='%.1f' r='4' fill='%s'/>%n", x, y, colour);
    }

    private static String text(double x, double y, String anchor, String text) {
        return format("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>%n", x, y, anchor, text);
    }
}
