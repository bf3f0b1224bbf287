package org.dcadmm.cli;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.baselines.compare.Comparison;
import org.dcadmm.cli.input.ContactNetwork;
import org.dcadmm.cli.report.Subject;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Settings;
import org.dcadmm.io.internal.input.NetworkSpec;
import org.dcadmm.io.internal.input.Topology;
import org.dcadmm.io.internal.output.Text;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code dcadmm average}. */
@Command(
    name = "average",
    description = "Compare consensus strategies on a plain average, and write a report.",
    footer = {
      "",
      "Examples:",
      "  dcadmm average --network ring --agents 10 --consensus epsilon,box,quantised:bits=2",
      "  dcadmm average --network er:0.2 --agents 30 --faults loss=0.3 --seeds 5",
      "",
      "Exit codes:",
      "  0 done; 1 failed; 2 bad input; 4 interrupted"
    })
final class AverageCommand extends Subcommand {
  private static final long ROUNDS = 100_000;
  private static final long MOST_VALUES = 10_000_000;

  @Option(
      names = "--consensus",
      paramLabel = "LIST",
      order = 1,
      description =
          "Strategies from 'dcadmm plugins', with commas between, such as box,quantised:bits=2. Default: all.")
  private String strategies = "all";

  @Option(
      names = "--network",
      paramLabel = "SPEC",
      order = 10,
      description = "A generator or a file, as for solve. Default: exponential.")
  private @Nullable String network;

  @Option(
      names = "--agents",
      paramLabel = "N",
      order = 11,
      description = "The size of a generated network. Default: 4.")
  private @Nullable Integer agents;

  @Option(
      names = "--variables",
      paramLabel = "N",
      order = 12,
      description = "The length of each agent's vector. Default: 50.")
  private Integer variables = 50;

  @Mixin private ComparisonOptions comparisonOptions = new ComparisonOptions();
  @Mixin private PluginOptions pluginOptions = new PluginOptions();

  @Override
  int run() {
    NetworkSpec spec = NetworkSpec.parse(network != null ? network : NetworkSpec.DEFAULT, null);
    ClaimedFiles inputs = new ClaimedFiles();
    spec.file().ifPresent(file -> inputs.read("the network", file));
    return pluginOptions.with(
        plugins -> {
          try {
            Comparison.strategies(strategies, plugins);
          } catch (InvalidInputException e) {
            throw new InvalidInputException("--consensus: " + e.getMessage(), e);
          }
          return comparisonOptions.run(
              plugins, inputs, strategies, () -> subject(spec), this::comparison);
        });
  }

  private Subject subject(NetworkSpec spec) {
    Settings settings =
        Settings.defaults()
            .withSeed(comparisonOptions.seed())
            .withFaults(comparisonOptions.faults());
    ContactNetwork contacts = new ContactNetwork(settings.faults());
    Topology given = contacts.sized(spec).alone(agents, settings.seed());
    int count = given.nodes().size();
    if (variables < 1 || variables > MOST_VALUES / count) {
      throw new InvalidInputException(
          "--variables is "
              + variables
              + ". Give 1 to "
              + MOST_VALUES / count
              + " for so many agents.");
    }
    List<String> numbers = IntStream.rangeClosed(1, count).mapToObj(Integer::toString).toList();
    Topology topology = contacts.over(given, numbers, network != null);
    Optional<String> gap = topology.gap();
    if (gap.isPresent()) {
      throw new InvalidInputException(
          "The network ("
              + topology.name()
              + ") is not strongly connected: "
              + gap.get()
              + ". Add links until every agent can reach every other.");
    }
    return new Subject(
        "Strategies compared on " + topology.name(),
        List.of(
            "Each of "
                + Text.count(count, "agent")
                + " has "
                + Text.count(variables, "standard normal number")
                + " to average."),
        Map.of("variables", variables),
        Problem.of(variables, topology.nodes().stream().map(Agent::named).toList()),
        topology,
        false,
        settings,
        comparisonOptions.rounds(ROUNDS),
        true);
  }

  private Comparison comparison(Subject subject) {
    Random random = new Random(subject.paper().seed());
    Network links = subject.topology().network();
    double[][] values = new double[links.size()][variables];
    for (double[] value : values) {
      Arrays.setAll(value, j -> random.nextGaussian());
    }
    return Comparison.ofAveraging(values, links);
  }
}
