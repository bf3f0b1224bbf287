package org.dcadmm.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cli.input.EarlierRun;
import org.dcadmm.cli.input.ProblemOptions;
import org.dcadmm.cli.output.Summary;
import org.dcadmm.cluster.Host;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Settings;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.Recipes;
import org.dcadmm.io.internal.output.Text;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** {@code dcadmm split}. */
@Command(
    name = "split",
    description = "Cut a problem into one folder for each host, with only that host's data.",
    footer = {
      "",
      "Example:",
      "  dcadmm split samples/faults.libsvm --l1 0.5 --agents 6 --hosts 3 --out hosts"
    })
final class SplitCommand extends Subcommand {
  private static final int LAST_PORT = 65535;

  @Spec private CommandSpec command = CommandSpec.create();
  @Mixin private ProblemOptions problemOptions = new ProblemOptions();
  @Mixin private SolverOptions solverOptions = new SolverOptions();
  @Mixin private PluginOptions pluginOptions = new PluginOptions();

  @Option(
      names = "--hosts",
      paramLabel = "H",
      order = 2,
      required = true,
      description = "Deal the agents to H hosts, in contiguous blocks.")
  private Integer hosts = 0;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      order = 3,
      required = true,
      description = "Write host-1, host-2 and so on in this new or empty folder.")
  private Path folder = Path.of("");

  @Option(
      names = "--port",
      paramLabel = "P",
      order = 4,
      description = "Give the hosts the loopback ports P, P + 1 and so on. Default: 25520.")
  private Integer port = 25520;

  @Override
  int run() {
    requireEmptyFolder();
    VectorModule.load();
    return pluginOptions.with(this::run);
  }

  private int run(Plugins plugins) {
    Settings settings = solverOptions.settings(plugins);
    Recipes recipes = problemOptions.recordRecipes();
    LoadedProblem loaded =
        problemOptions.load(plugins, settings.seed(), EarlierRun.none(settings.profile()));
    HostFolders.requireSolvable(loaded, settings, "--hosts", hosts);
    if (port < 1 || port > LAST_PORT - hosts + 1) {
      throw new InvalidInputException(
          "--port is "
              + port
              + ". Give 1 to "
              + (LAST_PORT - hosts + 1)
              + ", which leaves a port for each host.");
    }
    List<Host> written =
        write(new HostFolders(loaded, recipes, plugins, HostSettings.given(command)));
    out().print(Summary.heading(loaded) + "\n");
    for (Host host : written) {
      out()
          .print(
              "  "
                  + Text.printable(folder.resolve(host.address().name()).toString())
                  + ": "
                  + Text.count(host.problem().agents().size(), "agent")
                  + ", port "
                  + host.address().port()
                  + "\n");
    }
    out()
        .print(
            "\nRun 'dcadmm node FOLDER' for each, in any order. For other machines, edit each host.yaml first.\n");
    out().flush();
    return Exit.DONE;
  }

  /** Leaves no part of a split that failed, which could be taken for the whole. */
  private List<Host> write(HostFolders folders) {
    try {
      return folders.write(folder, IntStream.range(port, port + hosts).boxed().toList(), true);
    } catch (RuntimeException failure) {
      IntStream.rangeClosed(1, hosts)
          .mapToObj(h -> folder.resolve("host-" + h))
          .filter(Files::exists)
          .forEach(HostFolders::delete);
      throw failure;
    }
  }

  private void requireEmptyFolder() {
    try (Stream<Path> files = Files.exists(folder) ? Files.list(folder) : Stream.empty()) {
      if (files.findAny().isPresent()) {
        throw new InvalidInputException(
            "--out "
                + folder
                + " is not empty, and nothing in it is overwritten. Choose a new folder.");
      }
    } catch (IOException e) {
      throw new InvalidInputException(
          "--out " + folder + " is not a folder that can be read. Choose a new one.", e);
    }
  }
}
