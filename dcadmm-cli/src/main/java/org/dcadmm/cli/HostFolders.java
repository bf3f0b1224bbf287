package org.dcadmm.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.cluster.Host;
import org.dcadmm.cluster.internal.run.Job;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.io.internal.input.HostProblem;
import org.dcadmm.io.internal.input.LoadedProblem;
import org.dcadmm.io.internal.input.Recipes;
import org.dcadmm.io.internal.input.Yaml;
import org.slf4j.LoggerFactory;

/** Cuts a problem into one folder for each host. */
final class HostFolders {
  private final LoadedProblem loaded;
  private final Recipes recipes;
  private final Plugins plugins;
  private final Map<String, String> settings;

  /** Takes the solver's options as they were typed, by their keys in host.yaml. */
  HostFolders(
      LoadedProblem loaded, Recipes recipes, Plugins plugins, Map<String, String> settings) {
    this.loaded = loaded;
    this.recipes = recipes;
    this.plugins = plugins;
    this.settings = settings;
  }

  /** Refuses, before any folder is written, all that a host would. */
  static void requireSolvable(LoadedProblem loaded, Settings settings, String option, int hosts) {
    int agents = loaded.problem().agents().size();
    if (hosts < 1 || hosts > agents) {
      throw new InvalidInputException(
          option
              + " is "
              + hosts
              + ", but every host needs an agent and there are "
              + agents
              + ". Give 1 to "
              + agents
              + ".");
    }
    if (!settings.faults().isPerfect()) {
      throw new InvalidInputException(
          "--faults simulates links within one process, and cannot go with "
              + option
              + ". Leave it out.");
    }
    loaded.handTo(Solver.with(settings)::check);
  }

  /** Writes a folder for each loopback port, and returns the hosts. */
  List<Host> write(Path parent, List<Integer> ports, boolean checkpoints) {
    List<Host.Address> addresses =
        IntStream.range(0, ports.size())
            .mapToObj(h -> new Host.Address("host-" + (h + 1), "127.0.0.1", ports.get(h)))
            .toList();
    List<Host> hosts = Host.split(loaded.problem(), loaded.topology().network(), addresses);
    try {
      for (Host host : hosts) {
        Path folder = Files.createDirectories(parent.resolve(host.address().name()));
        HostProblem.write(folder.resolve(HostFile.PROBLEM), host.problem(), recipes, plugins);
        Files.writeString(folder.resolve(HostFile.NAME), config(host, addresses, checkpoints));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(
          "The hosts' folders cannot be written in " + parent + ": " + e + ".", e);
    }
    return hosts;
  }

  /** Removes what this class wrote. */
  static void delete(Path folder) {
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
        Files.delete(file);
      }
    } catch (IOException e) {
      LoggerFactory.getLogger(HostFolders.class)
          .warn("{} could not be removed: {}", folder, e.toString());
    }
  }

  private String config(Host host, List<Host.Address> addresses, boolean checkpoints) {
    StringBuilder text = new StringBuilder("# docs/cluster.md describes every key.\n");
    text.append("version: ")
        .append(HostFile.VERSION)
        .append("\nhost: ")
        .append(host.address().name())
        .append('\n');
    text.append(loaded.origin().maximises() ? "maximise: true\n" : "");
    text.append(
        "\n# The same list, in the same order, on every host. Beyond loopback, set up tls below.\nhosts:\n");
    for (Host.Address one : addresses) {
      text.append(
          "  - {name: "
              + one.name()
              + ", address: "
              + one.hostname()
              + ", port: "
              + one.port()
              + "}\n");
    }
    text.append("\n# The only hosts that this one dials.\noutNeighbours: ")
        .append(Yaml.list(Job.of(host).outNeighbours().stream().map(Yaml::text)))
        .append('\n');
    text.append(
        "\n# Every link that starts or ends at an agent of this host, as [from, to].\nlinks:\n");
    host.links()
        .forEach(
            link ->
                text.append("  - ")
                    .append(Yaml.list(Stream.of(link.from(), link.to()).map(Yaml::text)))
                    .append('\n'));
    text.append(
        "\n# The options of 'dcadmm solve', such as tol or profile. The same on every host.\nsettings:\n");
    settings.forEach(
        (key, value) ->
            text.append(
                "  "
                    + key
                    + ": "
                    + (value.matches("[0-9][0-9.eE+-]*|true") ? value : Yaml.text(value))
                    + "\n"));
    text.append(
        "\n# The seconds for which another host may be silent, at the start or later.\ntimeout: 60\n");
    text.append(checkpoints ? "checkpoints: checkpoints\n" : "");
    return text.append(
            "\n# tls: {keyStore: " + host.address().name() + ".p12, trustStore: trusted.p12}\n")
        .toString();
  }
}
