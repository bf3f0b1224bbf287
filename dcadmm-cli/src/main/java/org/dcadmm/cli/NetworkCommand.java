package org.dcadmm.cli;

import org.dcadmm.cli.output.Table;
import org.dcadmm.core.Network;
import org.dcadmm.core.Settings;
import org.dcadmm.io.internal.input.NetworkSpec;
import org.dcadmm.io.internal.input.Topology;
import org.dcadmm.io.internal.output.Json;
import org.dcadmm.io.internal.output.ResultJson;
import org.dcadmm.io.internal.output.Text;
import org.dcadmm.problems.io.Format;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code dcadmm network}. */
@Command(
    name = "network",
    description = "Describe a network: its size, diameter and mixing rate.",
    footer = {
      "",
      "Examples:",
      "  dcadmm network er:0.2 --agents 50 --seed 7",
      "  dcadmm network samples/networks/mill.dot --json"
    })
final class NetworkCommand extends Subcommand {
  @Parameters(
      paramLabel = "SPEC",
      description =
          "ring, exponential, er:P, undirected-ring, undirected-er:P, complete, star, or an edge list, DOT, GraphML or GML file.")
  private String network = "";

  @Option(
      names = "--format",
      paramLabel = "NAME",
      order = 1,
      description =
          "Read the file as edges, dot, graphml or gml, whatever its extension and content suggest.")
  private @Nullable String format;

  @Option(
      names = "--agents",
      paramLabel = "N",
      order = 2,
      description = "The size of a generated network. Default: 4.")
  private @Nullable Integer agents;

  @Option(
      names = "--seed",
      paramLabel = "S",
      order = 3,
      description = "Seed a random network. Default: 1.")
  private long seed = Settings.defaults().seed();

  @Mixin private ResultOptions resultOptions = new ResultOptions();

  @Override
  int run() {
    NetworkSpec spec = NetworkSpec.parse(network, format == null ? null : Format.named(format));
    ClaimedFiles files = new ClaimedFiles();
    spec.file().ifPresent(file -> files.read("the network", file));
    resultOptions.claim(files);
    Topology topology = spec.alone(agents, seed);
    resultOptions.write(out(), () -> json(topology.network()), () -> summary(topology));
    return Exit.DONE;
  }

  private static Json json(Network network) {
    return new Json()
        .put("version", ResultJson.VERSION)
        .put("agents", network.size())
        .put("links", network.links())
        .put("undirected", network.isUndirected())
        .put("stronglyConnected", network.isStronglyConnected())
        .put("diameter", network.diameter())
        .put("mixingRate", network.isStronglyConnected() ? network.mixingRate() : Double.NaN);
  }

  private static String summary(Topology topology) {
    Network network = topology.network();
    Table table =
        new Table("ll")
            .row("agents", Integer.toString(network.size()))
            .row(
                "links",
                network.links() + (network.isUndirected() ? ", each with its reverse" : ""))
            .row("strongly connected", topology.gap().map(gap -> "no: " + gap).orElse("yes"));
    if (network.isStronglyConnected()) {
      table.row("diameter", Integer.toString(network.diameter().orElseThrow()));
      table.row(
          "mixing rate",
          Text.number(network.mixingRate(), 4) + " (what a round leaves of any disagreement)");
    }
    return Text.printable(topology.name()) + "\n" + table;
  }
}
