package org.dcadmm.cli.report;

import java.util.List;
import java.util.stream.DoubleStream;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.io.Estimates.Coefficient;

/** Draws ratios and their intervals on a logarithmic axis, with a line at 1 for no effect. */
final class ForestPlot {
  private static final int MOST_ROWS = 60;
  private static final int LONGEST_NAME = 32;
  private static final int ROW = 24;
  private static final int TOP = 8;
  private static final int AXIS = 380;
  private static final int FIGURES = 220;
  private static final double LETTER = 7.6;

  /** An interval beyond this ratio or its inverse ends in an arrow, so that others stay legible. */
  private static final double FARTHEST = 1000;

  /** The ticks above 1, and with their inverses, for ever wider plots. */
  private static final double[][] TICKS = {
    {1.01, 1.02, 1.03, 1.04, 1.05},
    {1.05, 1.1, 1.15, 1.2, 1.25},
    {1.25, 1.5, 2},
    {2, 4, 8},
    {3, 10, 30},
    {10, 100, FARTHEST}
  };

  private final List<Coefficient> rows;
  private final double left;
  private final double[] ticks;
  private final double low;
  private final double high;
  private final StringBuilder svg = new StringBuilder();

  private ForestPlot(List<Coefficient> rows) {
    this.rows = rows;
    left =
        24 + LETTER * rows.stream().mapToInt(row -> shortened(row.name()).length()).max().orElse(0);
    double least = Math.min(1, rows.stream().mapToDouble(Coefficient::ratioLower).min().orElse(1));
    double most = Math.max(1, rows.stream().mapToDouble(Coefficient::ratioUpper).max().orElse(1));
    int scale = 0;
    while (scale < TICKS.length - 1 && last(TICKS[scale]) < Math.max(most, 1 / least)) {
      scale++;
    }
    double[] above = TICKS[scale];
    high = covering(above, most);
    low = 1 / covering(above, 1 / least);
    ticks =
        DoubleStream.concat(
                DoubleStream.of(1), DoubleStream.of(above).flatMap(t -> DoubleStream.of(t, 1 / t)))
            .filter(tick -> tick >= low && tick <= high)
            .toArray();
  }

  /** Adds the plot of those coefficients that have an interval, if any has. */
  static void addTo(Html page, String ratio, List<Coefficient> coefficients) {
    List<Coefficient> known =
        coefficients.stream().filter(row -> !Double.isNaN(row.ratioLower())).toList();
    if (!known.isEmpty()) {
      page.markup("<section>")
          .heading("Forest plot")
          .paragraph(
              "Each "
                  + ratio
                  + " with its 95% interval: for one more unit of a number, or against a category's reference."
                  + (known.size() > MOST_ROWS ? " These are the first " + MOST_ROWS + "." : ""))
          .markup(new ForestPlot(known.stream().limit(MOST_ROWS).toList()).draw(ratio))
          .markup("</section>");
    }
  }

  private static double last(double[] values) {
    return values[values.length - 1];
  }

  private static double covering(double[] ticks, double value) {
    return DoubleStream.of(ticks).filter(tick -> tick >= value).findFirst().orElse(last(ticks));
  }

  private static String shortened(String name) {
    return name.codePointCount(0, name.length()) <= LONGEST_NAME
        ? name
        : name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 1)) + "…";
  }

  private double place(double ratio) {
    double shown = Math.max(low, Math.min(high, ratio));
    return left + AXIS * Math.log(shown / low) / Math.log(high / low);
  }

  private String draw(String ratio) {
    int bottom = TOP + ROW * rows.size();
    double width = left + AXIS + FIGURES;
    add(
        "<div class=\"wide\"><svg class=\"forest\" role=\"img\" aria-label=\"Forest plot\" width=\"%.0f\" height=\"%d\" font-size=\"13\">",
        width, bottom + 44);
    for (double tick : ticks) {
      add(
          "<path d=\"M%.1f %dV%d\" stroke=\"%s\"/>",
          place(tick), TOP, bottom + 4, tick == 1 ? "#555" : "#e2e2e2");
      text(place(tick), bottom + 18, "middle", Text.number(tick, 3));
    }
    text(left + AXIS / 2.0, bottom + 38, "middle", ratio);
    for (int r = 0; r < rows.size(); r++) {
      draw(rows.get(r), TOP + ROW * r + ROW / 2);
    }
    return svg + "</svg></div>";
  }

  private void draw(Coefficient row, int y) {
    add("<g><title>%s</title>", Html.escape(row.name()));
    text(left - 14, y + 4, "end", shortened(row.name()));
    String line = Html.format("M%.1f %dH%.1f", place(row.ratioLower()), y, place(row.ratioUpper()));
    if (row.ratioLower() < low) {
      line += Html.format("M%.1f %dl-6 4 6 4", left + 6, y - 4);
    }
    if (row.ratioUpper() > high) {
      line += Html.format("M%.1f %dl6 4-6 4", left + AXIS - 6, y - 4);
    }
    add("<path d=\"%s\" fill=\"none\" stroke=\"#005a8c\" stroke-width=\"2\"/>", line);
    if (row.ratio() >= low && row.ratio() <= high) {
      add("<circle cx=\"%.1f\" cy=\"%d\" r=\"4\" fill=\"#005a8c\"/>", place(row.ratio()), y);
    }
    text(
        left + AXIS + 14,
        y + 4,
        "start",
        "%s (%s to %s)"
            .formatted(
                Text.number(row.ratio(), 3),
                Text.number(row.ratioLower(), 3),
                Text.number(row.ratioUpper(), 3)));
    add("</g>");
  }

  private void text(double x, int y, String anchor, String content) {
    add(
        "<text x=\"%.1f\" y=\"%d\" text-anchor=\"%s\">%s</text>",
        x, y, anchor, Html.escape(content));
  }

  private void add(String template, Object... values) {
    svg.append(Html.format(template, values)).append('\n');
  }
}
