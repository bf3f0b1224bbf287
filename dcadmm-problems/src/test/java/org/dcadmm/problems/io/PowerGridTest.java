package org.dcadmm.problems.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import org.dcadmm.core.Problem;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PowerGridTest extends WithFiles {
  /** Buses 10 and 30 share two lines; 7 is isolated; 50 is an island without a reference. */
  private static final String CASE =
      """
      function mpc = small
      mpc.version = '2';  % it's 100% made up
      mpc.baseMVA = 100;
      %{
      mpc.baseMVA = 1;
      %}
      mpc.bus = [
        10 3   0 0 0 0 1 1 5 230;
         7 4  99 0 0 0 1 1 0 230
        30 1 140 0 10 0 1 1 0 400/sqrt(3);
        50, 2, 20, 0, 0, 0, ...
          1, 1, 0, 230;
      ];
      mpc.gen = [
        10 0 0 0 0 1 100 1 200 0; 10 0 0 0 0 1 100 0 200 0;
        30 0 0 0 0 1 100 1 Inf 0;
         7 0 0 0 0 1 100 1 200 0;
        50 0 0 0 0 1 100 1 200 0];
      mpc.branch = [
        10 30 0 0.1 0 60 0 0 0 0 1 -360 360;
        30 10 0 0.1 0  0 0 0 2 1 1 -30 30;
        30 50 0 0.1 0  0 0 0 0 0 0 0 0;
        30  7 0 0.1 0  0 0 0 0 0 1 0 0;
      ];
      mpc.gencost = [
        2 0 0 3 0.01 10 3 0 0 0;
        2 0 0 1 1000 0 0 0 0 0;
        1 0 0 3 0 0 10 200 100 2900;
        2 0 0 1 1000 0 0 0 0 0;
        2 0 0 2 5 0 0 0 0 0;
      ];
      mpc.bus_name = {
        'a ]; % b';
      };
      """;

  /** With 60 MW on the first line, the transformer carries half that and what its shift adds. */
  private static final double SECOND_FLOW = -30 - 500 * Math.toRadians(1);

  private static final double EXPORT = 60 - SECOND_FLOW;
  private static final double[] OPTIMUM = {
    5, 5 - Math.toDegrees(0.06), 0, EXPORT, 150 - EXPORT, 20, 200 + 30 * (140 - EXPORT)
  };

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 5})
  void theOptimumWorkedOutOnPaperIsFeasibleAndTight(int agents) {
    Problem problem = read(CASE).deal(agents);
    assertThat(problem.names())
        .containsExactly(
            "angle at bus 10",
            "angle at bus 30",
            "angle at bus 50",
            "output of generator 1",
            "output of generator 3",
            "output of generator 5",
            "cost of generator 3");
    assertThat(problem.objective(OPTIMUM))
        .isCloseTo(0.01 * EXPORT * EXPORT + 10 * EXPORT + 3 + OPTIMUM[6] + 100, within(1e-9));
    assertThat(rowsWhoseSlack(problem, slack -> slack < -1e-9)).isEmpty();
    assertThat(rowsWhoseSlack(problem, slack -> slack < 1e-9))
        .containsExactlyInAnyOrder(
            "balance at bus 10",
            "balance at bus 30",
            "balance at bus 50",
            "flow on branch 1 (10 to 30)",
            "cost segment 2 of generator 3");
    double[] x = {9, 9, 9, 900, 900, -9, -9};
    problem.agents().forEach(agent -> agent.sets().forEach(set -> set.project(x.clone(), x)));
    assertThat(x).containsExactly(5, 9, 0, 200, 900, 0, -9);
  }

  @Test
  void anAnswerIsStatedUnderTheFilesNumbers() {
    PowerGrid grid = read(CASE);
    OperatingPoint point =
        grid.operatingPoint(
            grid.deal(2),
            OPTIMUM,
            Map.of("area-1", new double[] {-12, -30, 0, 0, 0, 0}, "area-2", new double[] {-5}));
    assertThat(point.buses())
        .usingRecursiveFieldByFieldElementComparator()
        .containsExactly(
            new OperatingPoint.Bus(10, "area-1", 5, 12),
            new OperatingPoint.Bus(30, "area-1", OPTIMUM[1], 30),
            new OperatingPoint.Bus(50, "area-2", 0, 5));
    assertThat(point.generators())
        .usingRecursiveFieldByFieldElementComparator()
        .endsWith(new OperatingPoint.Generator(5, 50, 20));
    assertThat(point.branches().stream().mapToDouble(OperatingPoint.Branch::flow).toArray())
        .containsExactly(new double[] {60, SECOND_FLOW}, within(1e-9));
  }

  @RepeatedTest(30)
  void areasAreConnectedAndNoneIsEmpty(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    int n = random.nextInt(2, 60);
    int[] parent =
        IntStream.range(0, n)
            .map(b -> b == 0 || (b > 1 && random.nextInt(15) == 0) ? -1 : random.nextInt(b))
            .toArray();
    var text = new StringBuilder("baseMVA = 100; gen = []; gencost = [];\nbus = [");
    IntStream.range(0, n).forEach(b -> text.append(b + " 1 0 0 0 0 1 1 0\n"));
    text.append("];\nbranch = [");
    IntStream.range(0, n)
        .filter(b -> parent[b] >= 0)
        .forEach(b -> text.append(b + " " + parent[b] + " 0 1 0 0 0 0 0 0 1\n"));
    PowerGrid grid = read(text + "];");
    int agents = random.nextInt((int) Arrays.stream(parent).filter(b -> b < 0).count(), n + 1);
    List<OperatingPoint.Bus> buses =
        grid.operatingPoint(grid.deal(agents), new double[n], Map.of()).buses();
    // In a forest, an area is connected exactly when one of its buses has no parent in it.
    assertThat(
            IntStream.range(0, n)
                .filter(
                    b -> parent[b] < 0 || !buses.get(b).area().equals(buses.get(parent[b]).area()))
                .mapToObj(b -> buses.get(b).area()))
        .hasSize(agents)
        .doesNotHaveDuplicates();
  }

  @Test
  void whatCannotBeSolvedOrIsDoubtfulIsRefused() {
    assertRefused(() -> read(CASE + "mpc = ext2int(mpc);"), "line 35", "savecase");
    assertRefused(() -> read(CASE.replace("200 0];", "200 0] * 2;")), "line 18", "savecase");
    assertRefused(() -> read(CASE + "mpc.A = sparse(1, 2, 1);"), "mpc.A");
    assertRefused(() -> read(CASE.replace("100 2900", "100 900")), "line 28", "not convex");
    assertRefused(() -> read(CASE.replace("3 0.01 10", "4 0.01 10")), "degree 3");
    assertRefused(() -> read(CASE.replace("10 30 0 0.1", "10 30 0 0")), "line 20", "reactance");
    assertRefused(() -> read(CASE.replace("10 30 0 0.1", "10 31 0 0.1")), "31", "no such bus");
    assertRefused(() -> read(CASE.replace(" 0.1 ", " 0,1 ")), "decimal commas");
    assertRefused(() -> read(CASE.replace("mpc.gencost", "mpc.other")), "gencost is missing");
    assertRefused(() -> read(CASE.substring(0, CASE.indexOf("  30 50"))), "never closed");
  }

  private static List<String> rowsWhoseSlack(Problem problem, DoublePredicate test) {
    return problem.agents().stream()
        .flatMap(agent -> agent.rows().stream())
        .flatMap(
            rows ->
                IntStream.range(0, rows.size())
                    .filter(
                        r -> {
                          double value = rows.matrix().rowTimes(r, OPTIMUM);
                          return test.test(Math.min(value - rows.lower(r), rows.upper(r) - value));
                        })
                    .mapToObj(rows::name))
        .toList();
  }

  private PowerGrid read(String text) {
    return PowerGrid.read(file("case.m", text));
  }
}
