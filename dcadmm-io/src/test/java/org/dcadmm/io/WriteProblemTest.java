package org.dcadmm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Loss;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A written problem reads back with the same variables, terms, rows, sets and links. */
class WriteProblemTest {
  private static final Path SAMPLES = Path.of("..", "samples");

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "blend.yaml",
        "beacon.json",
        "dispatch.yaml",
        "fleet.yaml",
        "workshop.mps",
        "portfolio.qps",
        "valley.m",
        "rents.csv",
        "faults.libsvm"
      })
  void eachKindOfFile(String name) throws IOException {
    assertReadsBack(ProblemInstance.read(SAMPLES.resolve(name)));
  }

  @ParameterizedTest
  @EnumSource
  void eachLossWithEveryOptionAtOneSiteOrSeveral(Loss loss) throws IOException {
    Path north =
        Files.writeString(
            folder.resolve("north.csv"),
            "a,g,w,o,y\n1,u,1,0.5,0\n2,v,2,0.1,3\n4,u,0,0,3\n3,v,1,1,0\n");
    Path south =
        Files.writeString(folder.resolve("south.csv"), "y,o,w,g,a\n3,0.2,3,u,7\n3,0,1,u,0\n");
    DataSet.Options options = DataSet.Options.defaults().withWeights("w").withOffset("o");
    DataSet.Fit fit = DataSet.Fit.of(loss).withIntercept(true).withL1(0.5).withL2(2);
    assertReadsBack(ProblemInstance.read(north, 3, options, fit));
    assertReadsBack(ProblemInstance.read(north, 6, options, fit));
    assertReadsBack(ProblemInstance.readSites(List.of(north, south), options, fit));
  }

  @Test
  void sharesWithoutAnIntercept() throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("t.csv"), "g,n,o,y\nu,4,1,0.25\nv,2,0,1\nu,5,0,0\nv,8,2,0.5\n");
    DataSet.Options options = DataSet.Options.defaults().withWeights("n").withOffset("o");
    DataSet.Fit fit = DataSet.Fit.of(Loss.LOGISTIC);
    assertReadsBack(ProblemInstance.read(file, 2, options, fit));
    assertReadsBack(ProblemInstance.readSites(List.of(file), options, fit));
  }

  @Test
  void aProblemStatedInJavaOnItsOwnNetwork() throws IOException {
    Agent a =
        Agent.named("a: one")
            .minimising(Objectives.leastSquares(Matrix.identity(2), new double[] {3, 4}));
    Agent b =
        Agent.named("b")
            .subjectTo(Rows.atMost(Matrix.of(new double[] {1, 2}), 4))
            .within(Sets.box(new double[] {0, -1}, new double[] {1, Double.POSITIVE_INFINITY}));
    assertReadsBack(
        ProblemInstance.of(Problem.of(2, a, b, Agent.named("c"))).withNetwork(Network.star(3)));
  }

  private void assertReadsBack(ProblemInstance first) throws IOException {
    Path copy = Files.createTempDirectory(folder, "written").resolve("copy");
    ProblemInstance again = ProblemInstance.read(first.writeProblem(copy));
    assertThat(structure(again)).isEqualTo(structure(first));
    for (long seed = 0; seed < 5; seed++) {
      double[] expected = values(first.problem(), seed);
      double[] found = values(again.problem(), seed);
      assertThat(found).hasSameSizeAs(expected);
      for (int k = 0; k < found.length; k++) {
        assertThat(found[k]).isCloseTo(expected[k], within(1e-12 * (1 + Math.abs(expected[k]))));
      }
    }
  }

  /** Lists all that is stated by names and plain numbers. */
  private static List<Object> structure(ProblemInstance instance) {
    Problem problem = instance.problem();
    List<Object> all = new ArrayList<>(List.of(problem.names()));
    for (Coupling one : problem.couplings()) {
      IntStream.range(0, one.size())
          .forEach(r -> all.add(List.of(one.name(), one.rowName(r), one.lower(r), one.upper(r))));
    }
    for (int i = 0; i < problem.agents().size(); i++) {
      Agent agent = problem.agents().get(i);
      all.add(
          List.of(
              agent.name(),
              Arrays.toString(problem.variablesOf(i)),
              Arrays.toString(instance.network().outNeighbours(i))));
      agent.contributions().forEach((coupling, b) -> all.add(List.of(coupling, cells(b))));
      for (Rows rows : agent.rows()) {
        all.add(cells(rows.matrix()));
        IntStream.range(0, rows.size())
            .forEach(r -> all.add(List.of(rows.name(r), rows.lower(r) + 0.0, rows.upper(r) + 0.0)));
      }
    }
    return all;
  }

  private static List<Double> cells(Matrix a) {
    return IntStream.range(0, a.rows() * a.columns())
        .mapToObj(k -> a.get(k / a.columns(), k % a.columns()) + 0.0)
        .toList();
  }

  /** Returns each term's value and each set's projection at random points. */
  private static double[] values(Problem problem, long seed) {
    var random = new SplittableRandom(seed);
    List<Objective> terms = new ArrayList<>(problem.sharedObjectives());
    List<ConstraintSet> sets = new ArrayList<>(problem.sharedSets());
    for (Agent agent : problem.agents()) {
      terms.addAll(agent.objectives());
      sets.addAll(agent.sets());
    }
    var values = DoubleStream.builder();
    terms.forEach(
        term -> values.add(term.value(random.doubles(term.dimension(), -1, 1).toArray())));
    for (ConstraintSet set : sets) {
      double[] nearest = new double[set.dimension()];
      double reach = Math.pow(10, (double) seed);
      set.project(random.doubles(nearest.length, -reach, reach).toArray(), nearest);
      Arrays.stream(nearest).forEach(values);
    }
    return values.build().toArray();
  }
}
