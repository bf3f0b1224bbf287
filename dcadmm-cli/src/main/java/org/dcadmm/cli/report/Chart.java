package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/** Lines on logarithmic axes, as SVG. Points that such axes cannot show are left out. */
final class Chart {
  private static final int WIDTH = 620;
  private static final int HEIGHT = 390;
  private static final int LEFT = 68;
  private static final int TOP = 12;
  private static final int PLOT_WIDTH = WIDTH - LEFT - 22;
  private static final int PLOT_HEIGHT = HEIGHT - TOP - 48;
  private static final int PIXELS_BETWEEN_MARKERS = 90;
  private static final int LEGEND_WIDTH = 390;
  private static final int LEGEND_ROW = 21;

  /**
   * How far above the highest start the axis goes, so that one diverging run cannot flatten all.
   */
  private static final double HEADROOM = 1e3;

  private static final double WIDEST_RANGE = 1e24;

  private record Point(double x, double y) {}

  private record Line(Pen pen, List<Point> points, List<Point> outline) {}

  private final String across;
  private final String up;
  private final List<Line> lines = new ArrayList<>();

  private boolean linear;

  Chart(String across, String up) {
    this.across = across;
    this.up = up;
  }

  /** Makes the horizontal axis linear, from zero. */
  Chart linearAcross() {
    linear = true;
    return this;
  }

  /** Returns the pens that have something to draw. */
  List<Pen> pens() {
    return lines.stream().map(Line::pen).toList();
  }

  <T> Chart add(Pen pen, List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    return add(pen, shown(items, x, y), List.of());
  }

  /** Adds the median of a curve for each seed, and shades their range. */
  <T> Chart addMedian(Pen pen, List<List<T>> curves, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    if (curves.size() == 1) {
      return add(pen, curves.get(0), x, y);
    }
    List<Band> band = Band.of(curves, x, y);
    List<Point> outline = new ArrayList<>(shown(band, Band::x, Band::least));
    Collections.reverse(outline);
    outline.addAll(shown(band, Band::x, Band::most));
    return add(pen, shown(band, Band::x, Band::median), outline);
  }

  private Chart add(Pen pen, List<Point> points, List<Point> outline) {
    if (!points.isEmpty()) {
      lines.add(new Line(pen, points, outline));
    }
    return this;
  }

  private static <T> List<Point> shown(
      List<T> items, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    return items.stream()
        .map(item -> new Point(x.applyAsDouble(item), y.applyAsDouble(item)))
        .filter(point -> point.x > 0 && point.y > 0 && Double.isFinite(point.x + point.y))
        .sorted(Comparator.comparingDouble(Point::x))
        .toList();
  }

  /** Returns the chart for a page, which has the legend. */
  String svg() {
    return open(WIDTH, HEIGHT) + plot() + "</svg>";
  }

  /** Returns a file of its own, with the legend beside the chart. */
  String standalone() {
    StringBuilder svg =
        new StringBuilder(
            open(WIDTH + LEGEND_WIDTH, Math.max(HEIGHT, 2 * TOP + LEGEND_ROW * lines.size())));
    svg.append("<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>").append(plot());
    for (int k = 0; k < lines.size(); k++) {
      Pen pen = lines.get(k).pen;
      svg.append(
          Html.format(
              "<g transform=\"translate(%d %d)\">%s<text x=\"52\" y=\"12\" font-size=\"13\">%s</text></g>",
              WIDTH, TOP + LEGEND_ROW * k, pen.sample(), Html.escape(pen.label())));
    }
    return svg + "</svg>\n";
  }

  private String open(int width, int height) {
    return Html.format(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"%s against %s\" font-family=\"sans-serif\" font-size=\"14\">",
        width, height, Html.escape(up), Html.escape(across));
  }

  private String plot() {
    Axis x =
        linear
            ? LinearAxis.upTo(most(Point::x), PLOT_WIDTH)
            : LogAxis.covering(least(Point::x), most(Point::x), PLOT_WIDTH);
    double highestStart =
        lines.stream().mapToDouble(line -> line.points.get(0).y).reduce(0, Math::max);
    double top = Math.min(most(Point::y), HEADROOM * Math.max(1, highestStart));
    LogAxis y = LogAxis.covering(Math.max(least(Point::y), top / WIDEST_RANGE), top, PLOT_HEIGHT);
    StringBuilder svg = new StringBuilder(frame(x, y));
    svg.append(
        Html.format(
            "<svg class=\"plot\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" viewBox=\"-6 -6 %3$d %4$d\">",
            LEFT - 6, TOP - 6, PLOT_WIDTH + 12, PLOT_HEIGHT + 12));
    for (int k = lines.size() - 1; k >= 0; k--) { // The first in the legend lies on top.
      svg.append(draw(lines.get(k), x, y));
    }
    svg.append("</svg>");
    return lines.isEmpty()
        ? svg + text(WIDTH / 2.0, HEIGHT / 2.0, "middle", "No value above zero")
        : svg.toString();
  }

  private String frame(Axis x, Axis y) {
    int bottom = TOP + PLOT_HEIGHT;
    StringBuilder grid = new StringBuilder();
    StringBuilder labels = new StringBuilder();
    for (Axis.Tick tick : x.ticks()) {
      double at = LEFT + tick.place();
      grid.append(Html.format("M%.1f %dV%d", at, TOP, bottom));
      labels.append(text(at, bottom + 19, "middle", tick.label()));
    }
    for (Axis.Tick tick : y.ticks()) {
      double at = bottom - tick.place();
      grid.append(Html.format("M%d %.1fh%d", LEFT, at, PLOT_WIDTH));
      labels.append(text(LEFT - 7, at + 5, "end", tick.label()));
    }
    return Html.format(
        "<path d=\"%s\" stroke=\"#e2e2e2\"/><path d=\"M%d %dV%dh%d\" stroke=\"#666\" fill=\"none\"/>%s%s<g transform=\"rotate(-90)\">%s</g>",
        grid,
        LEFT,
        TOP,
        bottom,
        PLOT_WIDTH,
        labels,
        text(LEFT + PLOT_WIDTH / 2.0, HEIGHT - 8, "middle", across),
        text(-TOP - PLOT_HEIGHT / 2.0, 13, "middle", up));
  }

  private static String draw(Line line, Axis x, Axis y) {
    List<Point> pixels =
        thinned(
            line.points.stream()
                .map(point -> new Point(x.place(point.x), PLOT_HEIGHT - y.place(point.y)))
                .toList());
    StringJoiner path = new StringJoiner(" ", "M", "");
    StringBuilder markers = new StringBuilder();
    // Staggered, so that the markers of lines that coincide can all be seen.
    double next = pixels.get(0).x + (line.pen.series() * 23) % PIXELS_BETWEEN_MARKERS;
    for (int k = 0; k < pixels.size(); k++) {
      Point pixel = pixels.get(k);
      path.add(Html.format("%.1f,%.1f", pixel.x, pixel.y));
      if (pixel.x >= next || k == pixels.size() - 1) {
        markers.append(line.pen.marker(pixel.x, pixel.y));
        next = pixel.x + PIXELS_BETWEEN_MARKERS;
      }
    }
    StringJoiner outline = new StringJoiner(" ", "M", "z");
    line.outline.forEach(
        point ->
            outline.add(
                Html.format("%.0f,%.0f", x.place(point.x), PLOT_HEIGHT - y.place(point.y))));
    String band = line.outline.isEmpty() ? "" : line.pen.shade(outline.toString());
    return line.pen.open() + band + line.pen.line(path.toString()) + markers + "</g>\n";
  }

  /**
   * Keeps the highest and the lowest point in each two pixels across, so that swings still show.
   */
  private static List<Point> thinned(List<Point> pixels) {
    List<Point> kept = new ArrayList<>();
    for (int from = 0, to = 0; from < pixels.size(); from = to) {
      while (to < pixels.size() && pixels.get(to).x < pixels.get(from).x + 2) {
        to++;
      }
      List<Point> column = pixels.subList(from, to);
      Point low = Collections.min(column, Comparator.comparingDouble(Point::y));
      Point high = Collections.max(column, Comparator.comparingDouble(Point::y));
      kept.add(low.x <= high.x ? low : high);
      if (high.y - low.y > 1) {
        kept.add(low.x <= high.x ? high : low);
      }
    }
    return kept;
  }

  private static String text(double x, double y, String anchor, String content) {
    return Html.format(
        "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
        x, y, anchor, Html.escape(content));
  }

  private double least(ToDoubleFunction<Point> coordinate) {
    return points().mapToDouble(coordinate).min().orElse(Double.NaN);
  }

  private double most(ToDoubleFunction<Point> coordinate) {
    return points().mapToDouble(coordinate).max().orElse(Double.NaN);
  }

  private Stream<Point> points() {
    return lines.stream()
        .flatMap(line -> Stream.concat(line.points.stream(), line.outline.stream()));
  }
}
