package org.dcadmm.cli.report;

import java.util.List;
import org.dcadmm.cli.input.Topology;
import org.dcadmm.cli.output.Text;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;

/** A network's agents on a circle, with its links as chords. */
final class NetworkDrawing {
  private static final int RADIUS = 200;
  private static final int MOST_NAMED = 40;
  private static final int LONGEST_NAME = 18;
  private static final int MOST_ARROWS = 200;
  private static final int MOST_DRAWN = 5000;

  private final Network network;
  private final List<String> names;

  private NetworkDrawing(Network network, List<String> names) {
    this.network = network;
    this.names = names;
  }

  /** Adds a section on the network to a page. */
  static void addTo(Html page, Topology topology, Problem problem) {
    Network network = topology.network();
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
                + (network.links() > MOST_DRAWN ? " An even sample of the links is drawn." : ""))
        .markup(
            new NetworkDrawing(network, problem.agents().stream().map(Agent::name).toList()).svg());
  }

  private String svg() {
    StringBuilder svg =
        new StringBuilder(
            "<svg class=\"network\" width=\"760\" viewBox=\"-380 -240 760 480\" role=\"img\" aria-label=\"The network\" font-size=\"13\">"
                + "<marker id=\"head\" viewBox=\"0 0 9 6\" refX=\"15\" refY=\"3\" markerWidth=\"10\" markerHeight=\"7\" orient=\"auto\"><path d=\"M0 0L9 3L0 6z\" fill=\"#0072b2\"/></marker>");
    addLinks(svg);
    for (int i = 0; i < names.size(); i += 1 + names.size() / MOST_DRAWN) {
      svg.append(
          Html.format(
              "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"%d\"><title>%s</title></circle>",
              x(i), y(i), names.size() <= MOST_NAMED ? 6 : 3, Html.escape(names.get(i))));
      if (names.size() <= MOST_NAMED) {
        svg.append(
            Html.format(
                "<text x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">%s</text>",
                1.08 * x(i),
                1.08 * y(i) + 4,
                Math.abs(x(i)) < 1 ? "middle" : x(i) > 0 ? "start" : "end",
                Html.escape(shortened(names.get(i)))));
      }
    }
    return svg + "</svg>";
  }

  private void addLinks(StringBuilder svg) {
    boolean undirected = network.isUndirected();
    boolean arrows = !undirected && network.links() <= MOST_ARROWS;
    int every = (network.links() + MOST_DRAWN - 1) / MOST_DRAWN;
    svg.append(
        Html.format(
            "<g stroke=\"#0072b2\" stroke-opacity=\"%.2f\"%s>",
            Math.max(0.1, Math.min(0.8, 200.0 / network.links())),
            arrows ? " marker-end=\"url(#head)\"" : ""));
    int seen = 0;
    for (int from = 0; from < names.size(); from++) {
      for (int to : network.outNeighbours(from)) {
        if ((!undirected || from < to) && seen++ % every == 0) {
          svg.append(
              Html.format("<path d=\"M%.0f %.0fL%.0f %.0f\"/>", x(from), y(from), x(to), y(to)));
        }
      }
    }
    svg.append("</g>");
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
