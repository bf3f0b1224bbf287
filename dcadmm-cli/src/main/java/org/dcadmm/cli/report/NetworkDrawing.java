package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.io.internal.input.Topology;
import org.dcadmm.io.internal.output.Text;

/** A network's agents on a circle, with its links as arcs whose widths show their traffic. */
final class NetworkDrawing {
  private static final int RADIUS = 160;
  private static final int MOST_NAMED = 40;
  private static final int LONGEST_NAME = 14;
  private static final int MOST_LABELLED = 12;
  private static final int MOST_ARROWS = 200;
  private static final int MOST_DRAWN = 5000;

  /** How far a link bends to one side, as a share of its length, to leave room for its reverse. */
  private static final double BEND = 0.16;

  private record Link(int from, int to, long numbers) {}

  private final List<String> names;
  private final List<Link> links = new ArrayList<>();
  private final boolean measured;

  private NetworkDrawing(
      Network network, List<String> names, Map<String, Map<String, Long>> traffic) {
    this.names = names;
    measured = !traffic.isEmpty();
    for (int from = 0; from < names.size(); from++) {
      Map<String, Long> sent = traffic.getOrDefault(names.get(from), Map.of());
      for (int to : network.outNeighbours(from)) {
        links.add(new Link(from, to, sent.getOrDefault(names.get(to), 0L)));
      }
    }
    links.sort(Comparator.comparingLong(link -> -link.numbers));
  }

  /**
   * Adds a section on the network to a page, with the numbers sent by sender and receiver if known.
   */
  static void addTo(
      Html page, Topology topology, Problem problem, Map<String, Map<String, Long>> traffic) {
    Network network = topology.network();
    List<String> names = problem.agents().stream().map(Agent::name).toList();
    NetworkDrawing drawing = new NetworkDrawing(network, names, traffic);
    page.heading("Network")
        .paragraph(
            topology.name()
                + ": "
                + Text.count(network.size(), "agent")
                + " and "
                + Text.count(network.links(), "one-way link")
                + (network.isUndirected() ? ", each with its reverse" : "")
                + ". The diameter is at most "
                + network.diameterBound()
                + "."
                + (drawing.measured
                    ? " A link's width shows the numbers sent on it; a dashed one carried none."
                    : "")
                + (network.links() > MOST_DRAWN ? " An even sample of the links is drawn." : ""))
        .markup("<div class=\"columns\">")
        .markup(drawing.svg());
    if (drawing.measured) {
      page.markup("<div>")
          .longTable(
              "llr",
              List.of("From", "To", "Numbers sent"),
              drawing.links.stream()
                  .map(link -> List.of(names.get(link.from), names.get(link.to), "" + link.numbers))
                  .toList())
          .markup("</div>");
    }
    page.markup("</div>");
  }

  private String svg() {
    boolean named = names.size() <= MOST_NAMED;
    int longest =
        named ? names.stream().mapToInt(name -> shortened(name).length()).max().orElse(0) : 0;
    int across = RADIUS + 20 + 10 * longest;
    int down = RADIUS + 34;
    StringBuilder svg =
        new StringBuilder(
            Html.format(
                "<svg class=\"network\" width=\"%d\" viewBox=\"%d %d %1$d %d\" role=\"img\" aria-label=\"The network\" font-size=\"14\">"
                    + "<marker id=\"head\" viewBox=\"0 0 12 12\" refX=\"6\" refY=\"6\" markerUnits=\"userSpaceOnUse\" markerWidth=\"13\" markerHeight=\"13\" orient=\"auto\"><path d=\"M0 0L12 6L0 12z\" fill=\"#005a8c\"/></marker>",
                2 * across, -across, -down, 2 * down));
    addLinks(svg);
    for (int i = 0; i < names.size(); i += 1 + names.size() / MOST_DRAWN) {
      svg.append(
          Html.format(
              "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"><title>%s</title></circle>",
              x(i), y(i), named ? 6 : 3, Html.escape(names.get(i))));
      if (named) {
        svg.append(
            Html.format(
                "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
                1.08 * x(i),
                1.12 * y(i) + 5,
                Math.abs(x(i)) < 1 ? "middle" : x(i) > 0 ? "start" : "end",
                Html.escape(shortened(names.get(i)))));
      }
    }
    return svg + "</svg>";
  }

  /** The busiest links are drawn last, on top. */
  private void addLinks(StringBuilder svg) {
    boolean arrows = links.size() <= MOST_ARROWS;
    double widest = links.size() <= MOST_NAMED ? 6 : 3;
    StringBuilder labels = new StringBuilder();
    svg.append(
        Html.format(
            "<g fill=\"none\" stroke=\"#0072b2\" stroke-opacity=\"%.2f\"%s>",
            Math.max(measured ? 0.3 : 0.1, Math.min(0.6, 100.0 / links.size())),
            arrows ? " marker-mid=\"url(#head)\"" : ""));
    for (int k = links.size() - 1; k >= 0; k -= (links.size() + MOST_DRAWN - 1) / MOST_DRAWN) {
      Link link = links.get(k);
      double dx = x(link.to) - x(link.from);
      double dy = y(link.to) - y(link.from);
      // Two quadratic arcs that meet at the middle, where the arrow's head goes.
      double midX = x(link.from) + dx / 2 + BEND / 2 * dy;
      double midY = y(link.from) + dy / 2 - BEND / 2 * dx;
      String stroke =
          !measured
              ? ""
              : link.numbers == 0
                  ? " stroke=\"#888\" stroke-dasharray=\"3 4\""
                  : Html.format(
                      " stroke-width=\"%.2f\"",
                      Math.max(0.3, widest * link.numbers / links.get(0).numbers));
      // In a crowd, the heads on thin links would hide the busy ones.
      boolean minor = links.size() > MOST_NAMED && link.numbers < links.get(0).numbers / 4;
      svg.append(
          Html.format(
              "<path d=\"M%.0f %.0fQ%.0f %.0f %.0f %.0fT%.0f %.0f\"%s>%s</path>",
              x(link.from),
              y(link.from),
              midX - dx / 4,
              midY - dy / 4,
              midX,
              midY,
              x(link.to),
              y(link.to),
              minor ? stroke + " marker-mid=\"none\"" : stroke,
              measured && arrows
                  ? "<title>"
                      + Html.escape(
                          names.get(link.from)
                              + " to "
                              + names.get(link.to)
                              + ": "
                              + Text.count(link.numbers, "number"))
                      + "</title>"
                  : ""));
      if (measured && links.size() <= MOST_LABELLED) {
        double length = Math.hypot(dx, dy);
        labels.append(
            Html.format(
                "<text x=\"%.0f\" y=\"%.0f\">%d</text>",
                midX + 28 * dy / length, midY - 18 * dx / length + 5, link.numbers));
      }
    }
    svg.append(
            "</g><g text-anchor=\"middle\" fill=\"#005a8c\" stroke=\"#fff\" stroke-width=\"4\" paint-order=\"stroke\">")
        .append(labels)
        .append("</g>");
  }

  private static String shortened(String name) {
    return name.codePointCount(0, name.length()) <= LONGEST_NAME
        ? name
        : name.substring(0, name.offsetByCodePoints(0, LONGEST_NAME - 1)) + "…";
  }

  private double x(int agent) {
    return RADIUS * StrictMath.sin(2 * Math.PI * agent / names.size());
  }

  private double y(int agent) {
    return -RADIUS * StrictMath.cos(2 * Math.PI * agent / names.size());
  }
}
