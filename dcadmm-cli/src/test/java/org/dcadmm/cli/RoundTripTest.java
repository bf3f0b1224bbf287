package org.dcadmm.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Plugins;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.io.internal.input.HostProblem;
import org.dcadmm.io.internal.input.NetworkSpec;
import org.dcadmm.io.internal.input.Topology;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Random networks and problems, written by the test in each format, read back as they were. */
class RoundTripTest {
  private static final List<String> STEMS =
      List.of("n", "Köln ", "a, b", "x#", "R&D", "7-", "[", "é;");

  @TempDir Path folder;

  private record Link(String from, String to) {}

  @RepeatedTest(25)
  void aNetworkIsTheSameInEveryFormat(RepetitionInfo run) {
    SplittableRandom random = new SplittableRandom(run.getCurrentRepetition());
    List<String> names = names(random, random.nextInt(2, 9));
    List<Link> links = new ArrayList<>();
    for (int k = 0; k < 3 * names.size(); k++) {
      links.add(new Link(names.get(k % names.size()), names.get(random.nextInt(names.size()))));
    }
    String separator = List.of(" ", "\t", ",", ";", ",\t", " ; ").get(random.nextInt(6));
    Map<String, String> files =
        Map.of(
            "n.edges", each(links, link -> quoted(link.from()) + separator + quoted(link.to())),
            "n.dot",
                "digraph {\n"
                    + each(links, link -> quoted(link.from()) + " -> " + quoted(link.to()))
                    + "}",
            "n.gml",
                "graph [ directed 1\n"
                    + each(
                        names,
                        name ->
                            "node [ id " + names.indexOf(name) + " label " + escaped(name) + " ]")
                    + each(
                        links,
                        link ->
                            "edge [ source "
                                + names.indexOf(link.from())
                                + " target "
                                + names.indexOf(link.to())
                                + " ]")
                    + "]",
            "n.graphml",
                "<graphml><graph edgedefault=\"directed\">"
                    + each(names, name -> "<node id=" + escaped(name) + "/>")
                    + each(
                        links,
                        link ->
                            "<edge source="
                                + escaped(link.from())
                                + " target="
                                + escaped(link.to())
                                + "/>")
                    + "</graph></graphml>");
    Set<Link> expected =
        links.stream().filter(link -> !link.from().equals(link.to())).collect(Collectors.toSet());
    files.forEach(
        (name, text) -> {
          Topology read =
              NetworkSpec.parse(Run.write(folder, name, text).toString(), null).alone(null, 1);
          assertThat(read.nodes()).as(text).containsExactlyInAnyOrderElementsOf(names);
          assertThat(links(read)).as(text).containsExactlyInAnyOrderElementsOf(expected);
        });
  }

  @RepeatedTest(25)
  void aProblemKeepsEveryBitInYamlAndJson(RepetitionInfo run) {
    SplittableRandom random = new SplittableRandom(run.getCurrentRepetition());
    List<String> names = names(random, random.nextInt(1, 6));
    double[] q = numbers(random, names.size());
    double[][] a =
        Stream.generate(() -> numbers(random, q.length))
            .limit(random.nextInt(1, 5))
            .toArray(double[][]::new);
    double[] b = numbers(random, a.length);
    Object[] parts = {
      names.stream().map(RoundTripTest::quoted).toList(),
      Arrays.toString(q),
      Arrays.deepToString(a),
      Arrays.toString(b)
    };
    String yaml =
        "variables: %s\nagents:\n- objective:\n    type: linear\n    q: %s\n  inequalities:\n    A: %s\n    b: %s\n";
    String json =
        "{\"variables\": %s, \"agents\": [{\"objective\": {\"type\": \"linear\", \"q\": %s}, \"inequalities\": {\"A\": %s, \"b\": %s}}]}";
    for (Path file :
        List.of(
            Run.write(folder, "p.yaml", yaml.formatted(parts)),
            Run.write(folder, "p.json", json.formatted(parts)))) {
      Problem problem = HostProblem.read(file, Plugins.discover());
      Agent agent = problem.agents().get(0);
      Rows rows = agent.rows().get(0);
      assertThat(problem.names()).isEqualTo(names);
      assertThat(agent.objectives().get(0).quadratic().orElseThrow().linear()).isEqualTo(q);
      assertThat(IntStream.range(0, rows.size()).mapToDouble(rows::upper).toArray()).isEqualTo(b);
      assertThat(rows.matrix().values()).isEqualTo(Matrix.of(a).values());
    }
  }

  /** The stored file never changes. Its answer is the point of x + y ≤ 4 nearest to (3, 2). */
  @Test
  void aProblemFileOfVersion1StillOpens() {
    Run run = Run.of("solve", "src/test/resources/problem-version-1.yaml", "--json").exits(0);
    assertThat(run.numbers("x")).containsExactly(new double[] {2.5, 1.5, 1}, within(1e-4));
    assertThat(run.number("objective")).isCloseTo(0.25 + 2, within(1e-4));
    assertThat(run.number("multipliers", "grid", "cable")).isCloseTo(0.5, within(1e-4));
  }

  private static List<String> names(SplittableRandom random, int count) {
    return IntStream.range(0, count)
        .mapToObj(k -> STEMS.get(random.nextInt(STEMS.size())) + k)
        .toList();
  }

  private static double[] numbers(SplittableRandom random, int count) {
    return random
        .doubles(count, -1, 1)
        .map(value -> Math.scalb(value, (int) (value * 1e6) % 300))
        .toArray();
  }

  private static <T> String each(List<T> items, Function<T, String> line) {
    return items.stream().map(line).collect(Collectors.joining("\n", "", "\n"));
  }

  private static String quoted(String name) {
    return '"' + name + '"';
  }

  private static String escaped(String name) {
    return quoted(name.replace("&", "&amp;"));
  }

  private static List<Link> links(Topology topology) {
    List<String> nodes = topology.nodes();
    List<Link> links = new ArrayList<>();
    for (int from = 0; from < nodes.size(); from++) {
      for (int to : topology.network().outNeighbours(from)) {
        links.add(new Link(nodes.get(from), nodes.get(to)));
      }
    }
    return links;
  }
}
