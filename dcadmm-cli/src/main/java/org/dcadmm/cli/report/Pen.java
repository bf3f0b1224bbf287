package org.dcadmm.cli.report;

import java.util.List;

/**
 * How one series is drawn. Colour and marker both tell its group, so that colour is never needed.
 *
 * @param series its number on the page, by which the legend hides it
 */
record Pen(int series, String label, int group, boolean dashed) {
  /** Black, then the palette of Okabe and Ito without its yellow, then darker ones. */
  private static final List<String> COLOURS =
      List.of(
          "#000000", "#e69f00", "#cc79a7", "#d55e00", "#0072b2", "#009e73", "#56b4e9", "#7b3294",
          "#999933", "#808080", "#8c510a", "#b2182b", "#332288", "#117777");

  private static final List<String> MARKERS =
      List.of(
          "m-3.6 0a3.6 3.6 0 1 0 7.2 0a3.6 3.6 0 1 0-7.2 0",
          "m-3.2-3.2h6.4v6.4h-6.4z",
          "m0-4.4l4.2 7.4h-8.4z",
          "m0-4.6l4.6 4.6l-4.6 4.6l-4.6-4.6z",
          "m0 4.4l4.2-7.4h-8.4z");

  /** Opens a group of shapes in this pen. */
  String open() {
    return Html.format(
        "<g class=\"s%d\" stroke=\"%s\" fill=\"none\"><title>%s</title>",
        series, colour(), Html.escape(label));
  }

  String line(String path) {
    return Html.format(
        "<path d=\"%s\" stroke-linejoin=\"round\" %s/>",
        path, dashed ? "stroke-width=\"1.5\" stroke-dasharray=\"6 4\"" : "stroke-width=\"2.2\"");
  }

  String shade(String outline) {
    return Html.format(
        "<path class=\"band\" d=\"%s\" stroke=\"none\" fill=\"%s\" fill-opacity=\".16\"/>",
        outline, colour());
  }

  String marker(double x, double y) {
    return Html.format(
        "<path d=\"M%.1f %.1f%s\" fill=\"%s\" stroke-width=\"1.3\"/>",
        x, y, MARKERS.get(group % MARKERS.size()), dashed ? "#fff" : colour());
  }

  /** Returns a sample 44 wide and 14 high. */
  String sample() {
    return open().replace("class=\"s", "class=\"key") + line("M0 7H44") + marker(22, 7) + "</g>";
  }

  /** Returns a legend whose boxes hide a series and whose lines, when pointed at, pick one out. */
  static String legend(List<Pen> pens) {
    StringBuilder rules = new StringBuilder("<style>");
    StringBuilder labels = new StringBuilder("<div class=\"legend\">");
    for (Pen pen : pens) {
      rules.append(
          Html.format(
              "body:has(#s%1$d:not(:checked)) .s%1$d{display:none}body:has(#s%1$d:checked:hover) .plot>g:not(.s%1$d){opacity:.15}",
              pen.series));
      labels.append(
          Html.format(
              "<label><input type=\"checkbox\" id=\"s%d\" checked><svg width=\"44\" height=\"14\" aria-hidden=\"true\">%s</svg>%s</label>",
              pen.series, pen.sample(), Html.escape(pen.label)));
    }
    return rules + "</style>" + labels + "</div>";
  }

  private String colour() {
    return COLOURS.get(group % COLOURS.size());
  }
}
