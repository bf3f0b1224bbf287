package org.dcadmm.io.internal.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.model.ImageSet;

/** Writes a problem as a YAML problem file. */
public final class ProblemWriter {
  private final Recipes recipes;
  private final DataFiles data;
  private final StringBuilder text = new StringBuilder();

  private ProblemWriter(Recipes recipes, Path folder) {
    this.recipes = recipes;
    data = new DataFiles(folder);
  }

  /** Writes it, with any files of data in the folder {@code data} beside it. */
  public static void write(Path file, Problem problem, Recipes recipes) throws IOException {
    Files.writeString(file, new ProblemWriter(recipes, file.resolveSibling("")).describe(problem));
  }

  /** Does the same, and lists the links of a network that is in the order of the agents. */
  public static void write(Path file, Problem problem, Network network, Recipes recipes)
      throws IOException {
    StringBuilder text =
        new StringBuilder(new ProblemWriter(recipes, file.resolveSibling("")).describe(problem));
    text.append(network.links() == 0 ? "" : "network:\n  links:\n");
    List<Agent> agents = problem.agents();
    for (int from = 0; from < agents.size(); from++) {
      for (int to : network.outNeighbours(from)) {
        text.append("    - ")
            .append(names(Stream.of(agents.get(from).name(), agents.get(to).name())))
            .append('\n');
      }
    }
    Files.writeString(file, text);
  }

  private String describe(Problem problem) throws IOException {
    if (recipes.model().isPresent()) {
      return recipes
          .model()
          .get()
          .excerpt(problem.agents().stream().map(Agent::name).toList(), data);
    }
    boolean oneCommonX =
        problem.couplings().isEmpty()
            && problem.dimension() == problem.sharedDimension()
            && problem.agents().stream()
                .allMatch(
                    agent ->
                        agent.uses().isEmpty()
                            && agent.sets().stream().noneMatch(ImageSet.class::isInstance));
    text.append("version: ").append(oneCommonX ? 1 : 2).append('\n');
    text.append("variables: ").append(variables(problem.sharedNames())).append('\n');
    couplings(problem.couplings());
    List<String> names = problem.names();
    if (!problem.sharedObjectives().isEmpty() || !problem.sharedSets().isEmpty()) {
      text.append("shared:\n");
      parts(
          "  ",
          "objective",
          problem.sharedObjectives().stream().map(recipes::of).toList(),
          names::get);
      parts("  ", "sets", problem.sharedSets().stream().map(recipes::of).toList(), names::get);
    }
    text.append("agents:\n");
    for (int i = 0; i < problem.agents().size(); i++) {
      int[] own = problem.variablesOf(i);
      agent(problem.agents().get(i), k -> names.get(own[k]));
    }
    return text.toString();
  }

  private void couplings(List<Coupling> couplings) throws IOException {
    text.append(couplings.isEmpty() ? "" : "couplings:\n");
    for (Coupling coupling : couplings) {
      text.append("  - name: ").append(Yaml.text(coupling.name())).append('\n');
      ends("    ", coupling.size(), coupling::lower, coupling::upper, coupling::rowName);
    }
  }

  private void agent(Agent agent, IntFunction<String> variable) throws IOException {
    text.append("  - name: ").append(Yaml.text(agent.name())).append('\n');
    agent.uses().ifPresent(uses -> text.append("    uses: " + names(uses.stream()) + "\n"));
    if (!agent.privateVariables().isEmpty()) {
      text.append("    private: ").append(variables(agent.privateVariables())).append('\n');
    }
    parts("    ", "objective", agent.objectives().stream().map(recipes::of).toList(), variable);
    ranges(agent.rows());
    parts(
        "    ",
        "sets",
        agent.sets().stream().filter(set -> !(set instanceof ImageSet)).map(recipes::of).toList(),
        variable);
    images(
        agent.sets().stream()
            .filter(ImageSet.class::isInstance)
            .map(ImageSet.class::cast)
            .toList());
    text.append(agent.contributions().isEmpty() ? "" : "    contributes:\n");
    for (Map.Entry<String, Matrix> part : agent.contributions().entrySet()) {
      Matrix b = part.getValue();
      text.append("      ").append(Yaml.text(part.getKey())).append(": ");
      text.append(isIdentity(b) ? Couplings.IDENTITY : data.matrix(b, "B")).append('\n');
    }
  }

  private void parts(
      String indent, String key, List<Recipes.Recipe> parts, IntFunction<String> variable)
      throws IOException {
    text.append(parts.isEmpty() ? "" : indent + key + ":\n");
    for (Recipes.Recipe part : parts) {
      text.append(indent).append("  - type: ").append(Yaml.text(part.type())).append('\n');
      for (Map.Entry<String, ?> entry : new TreeMap<>(part.values()).entrySet()) {
        text.append(indent).append("    ").append(Yaml.text(entry.getKey())).append(": ");
        text.append(value(entry.getValue(), entry.getKey(), variable)).append('\n');
      }
    }
  }

  private void images(List<ImageSet> images) throws IOException {
    text.append(images.isEmpty() ? "" : "    images:\n");
    for (ImageSet image : images) {
      text.append("      - A: ").append(data.matrix(image.map.matrix(), "A")).append('\n');
      text.append("        b: ").append(data.vector(image.map.offset(), "b")).append('\n');
      image.name.ifPresent(
          name -> text.append("        name: ").append(Yaml.text(name)).append('\n'));
      parts("        ", "sets", List.of(recipes.of(image.set)), k -> String.valueOf(k + 1));
    }
  }

  private void ranges(List<Rows> blocks) throws IOException {
    text.append(blocks.isEmpty() ? "" : "    ranges:\n");
    for (Rows rows : blocks) {
      text.append("      - A: ").append(data.matrix(rows.matrix(), "A")).append('\n');
      ends("        ", rows.size(), rows::lower, rows::upper, rows::name);
    }
  }

  private void ends(
      String indent,
      int rows,
      IntToDoubleFunction lower,
      IntToDoubleFunction upper,
      IntFunction<String> name)
      throws IOException {
    double[] least = IntStream.range(0, rows).mapToDouble(lower).toArray();
    double[] most = IntStream.range(0, rows).mapToDouble(upper).toArray();
    text.append(indent + "lower: " + data.vector(least, "lower") + "\n");
    text.append(indent + "upper: " + data.vector(most, "upper") + "\n");
    text.append(indent + "names: " + names(IntStream.range(0, rows).mapToObj(name)) + "\n");
  }

  private String value(Object value, String name, IntFunction<String> variable) throws IOException {
    if (value instanceof Number number) {
      return Yaml.number(number.doubleValue());
    } else if (value instanceof double[] vector) {
      return data.vector(vector, name);
    } else if (value instanceof Matrix matrix) {
      return data.matrix(matrix, name);
    } else if (value instanceof int[][] groups) {
      // By name, since a name wins over a position that is spelt the same.
      return Yaml.list(
          Arrays.stream(groups).map(group -> names(Arrays.stream(group).mapToObj(variable))));
    }
    return Yaml.text(value.toString());
  }

  /** Returns their count if the names are those that a count gives. */
  private static String variables(List<String> names) {
    boolean numbered =
        IntStream.range(0, names.size()).allMatch(j -> names.get(j).equals("x" + (j + 1)));
    return numbered ? String.valueOf(names.size()) : names(names.stream());
  }

  private static boolean isIdentity(Matrix b) {
    return b.isSparse()
        && b.rows() == b.columns()
        && b.values().length == b.rows()
        && IntStream.range(0, b.rows()).allMatch(r -> b.get(r, r) == 1);
  }

  private static String names(Stream<String> names) {
    return Yaml.list(names.map(Yaml::text));
  }
}
