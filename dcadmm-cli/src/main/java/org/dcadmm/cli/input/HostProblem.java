package org.dcadmm.cli.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.SolveException;
import org.dcadmm.core.internal.checkpoint.Fingerprint;

/** The problem file of one host: its own agents and the shared part. */
public final class HostProblem {
  private final Recipes recipes;
  private final DataFiles data;
  private final StringBuilder text = new StringBuilder();

  private HostProblem(Recipes recipes, Path folder) {
    this.recipes = recipes;
    data = new DataFiles(folder);
  }

  /** Reads it. Its links are listed elsewhere, since they lead beyond its agents. */
  public static Problem read(Path file, Plugins plugins) {
    ProblemFile document = ProblemFile.open(file, plugins, new Recipes());
    if (document.network().isPresent()) {
      throw document
          .network()
          .get()
          .error("A host's problem file has no network. List its links in host.yaml.");
    }
    return document.problem();
  }

  /** Writes it, with any files of data beside it, and checks that it reads back as it was. */
  public static void write(Path file, Problem problem, Recipes recipes, Plugins plugins)
      throws IOException {
    Files.writeString(file, new HostProblem(recipes, file.resolveSibling("")).describe(problem));
    Problem again = read(file, plugins);

    if (!again.names().equals(problem.names())
        || !Fingerprint.of(problem).matches(Fingerprint.of(again).toArray())) {
      throw new SolveException(
          file + " does not read back as the problem that was written, so it cannot be used.");
    }
  }

  private String describe(Problem problem) throws IOException {
    boolean unnamed =
        problem.names().equals(Problem.of(problem.dimension(), Agent.named("any")).names());
    text.append("version: ").append(ProblemFile.VERSION).append('\n');
    text.append("variables: ")
        .append(unnamed ? "" + problem.dimension() : names(problem.names().stream()))
        .append('\n');
    if (!problem.sharedObjectives().isEmpty() || !problem.sharedSets().isEmpty()) {
      text.append("shared:\n");
      parts(
          "  ",
          "objective",
          problem.sharedObjectives().stream().map(recipes::of).toList(),
          problem);
      parts("  ", "sets", problem.sharedSets().stream().map(recipes::of).toList(), problem);
    }
    text.append("agents:\n");
    for (Agent agent : problem.agents()) {
      text.append("  - name: ").append(Yaml.text(agent.name())).append('\n');
      parts("    ", "objective", agent.objectives().stream().map(recipes::of).toList(), problem);
      ranges(agent.rows());
      parts("    ", "sets", agent.sets().stream().map(recipes::of).toList(), problem);
    }
    return text.toString();
  }

  private void parts(String indent, String key, List<Recipes.Recipe> parts, Problem problem)
      throws IOException {
    text.append(parts.isEmpty() ? "" : indent + key + ":\n");
    for (Recipes.Recipe part : parts) {
      text.append(indent).append("  - type: ").append(Yaml.text(part.type())).append('\n');
      for (Map.Entry<String, ?> entry : new TreeMap<>(part.values()).entrySet()) {
        text.append(indent).append("    ").append(Yaml.text(entry.getKey())).append(": ");
        text.append(value(entry.getValue(), entry.getKey(), problem)).append('\n');
      }
    }
  }

  private void ranges(List<Rows> blocks) throws IOException {
    text.append(blocks.isEmpty() ? "" : "    ranges:\n");
    for (Rows rows : blocks) {
      text.append("      - A: ").append(data.matrix(rows.matrix(), "A"));
      text.append("\n        lower: ")
          .append(
              data.vector(
                  IntStream.range(0, rows.size()).mapToDouble(rows::lower).toArray(), "lower"));
      text.append("\n        upper: ")
          .append(
              data.vector(
                  IntStream.range(0, rows.size()).mapToDouble(rows::upper).toArray(), "upper"));
      text.append("\n        names: ")
          .append(names(IntStream.range(0, rows.size()).mapToObj(rows::name)))
          .append('\n');
    }
  }

  private String value(Object value, String name, Problem problem) throws IOException {
    if (value instanceof Number number) {
      return Yaml.number(number.doubleValue());
    } else if (value instanceof double[] vector) {
      return data.vector(vector, name);
    } else if (value instanceof Matrix matrix) {
      return data.matrix(matrix, name);
    } else if (value instanceof int[][] groups) {
      // By name, since a name wins over a position that is spelt the same.
      List<String> variables = problem.names();
      return Yaml.list(
          Arrays.stream(groups).map(group -> names(Arrays.stream(group).mapToObj(variables::get))));
    }
    return Yaml.text(value.toString());
  }

  private static String names(Stream<String> names) {
    return Yaml.list(names.map(Yaml::text));
  }
}
