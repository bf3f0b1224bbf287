package org.dcadmm.io;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.core.WarmStart;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Loss;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ProblemInstanceTest {
  private static final Path SAMPLES = Path.of("..", "samples");

  private static final DataSet.Options PLAIN = DataSet.Options.defaults();

  @TempDir Path folder;

  private static ProblemInstance sample(String name) {
    return ProblemInstance.read(SAMPLES.resolve(name));
  }

  private static Result solved(ProblemInstance instance) {
    Result result = Solver.create().solve(instance.problem(), instance.network());
    assertThat(result.status()).isEqualTo(Status.SOLVED);
    return result;
  }

  /** 15 tables and 40 chairs; 90 MW at 20 and 60 MW at 50; outputs of 200, 200 and 50. */
  @ParameterizedTest
  @CsvSource({"workshop.mps,2250", "valley.m,4800", "dispatch.yaml,7925"})
  void findsTheOptimumInTheFilesOwnSense(String name, double optimum) {
    ProblemInstance instance = sample(name);
    assertThat(instance.objective(solved(instance))).isCloseTo(optimum, withinPercentage(0.01));
  }

  @Test
  void fitsATable() throws IOException {
    // The rent is 2 area - 3 age + 5.
    Path table =
        Files.writeString(
            folder.resolve("t.csv"),
            "area,age,rent\n1,1,4\n2,5,-6\n7,2,13\n4,0,13\n9,4,11\n3,3,2\n");
    ProblemInstance instance =
        ProblemInstance.read(table, 2, PLAIN, DataSet.Fit.of(Loss.SQUARES).withIntercept(true));
    assertThat(instance.problem().agents()).hasSize(2);
    assertThat(solved(instance).x()).containsExactly(new double[] {2, -3, 5}, within(1e-4));
  }

  /** The reference is from SciPy's SLSQP. */
  @Test
  void solvesOnTheNetworkOfAFile() {
    ProblemInstance ring = sample("blend.yaml");
    ProblemInstance mill = ring.withNetwork(SAMPLES.resolve("networks/mill.edges"));
    assertThat(ring.network().links()).isEqualTo(3);
    assertThat(mill.network().outNeighbours(2)).containsExactlyInAnyOrder(0, 1);
    assertThat(solved(mill).x())
        .containsExactly(new double[] {0.43639, 0.30007, 0.12823, 0.13531}, within(1e-4));
  }

  @Test
  void aNetworkIsReadByItselfWithItsNames() throws IOException {
    Network network =
        NetworkFiles.read(Files.writeString(folder.resolve("n.dot"), "digraph { c -> b; b -> a }"));
    assertThat(network.names()).contains(List.of("c", "b", "a"));
    assertThat(network.outNeighbours(1)).containsExactly(2);
    assertThat(network.isStronglyConnected()).isFalse();
  }

  private static ProblemInstance inJava() {
    Agent a =
        Agent.named("a")
            .minimising(Objectives.leastSquares(Matrix.identity(2), new double[] {3, 4}));
    return ProblemInstance.of(
        Problem.of(2, a, Agent.named("b").within(Sets.ball(new double[2], 1)), Agent.named("c")));
  }

  @Test
  void aGivenNetworkGoesByItsNamesOrElseInOrder() throws IOException {
    Network named =
        NetworkFiles.read(
            Files.writeString(folder.resolve("n.dot"), "digraph { c -> b -> a -> c }"));
    assertThat(inJava().withNetwork(named).network().outNeighbours(0)).containsExactly(2);
    assertThat(inJava().withNetwork(Network.ring(3)).network().outNeighbours(0)).containsExactly(1);
    assertThatThrownBy(() -> inJava().withNetwork(Network.ring(4))).hasMessageContaining("4 nodes");
    assertThatThrownBy(() -> inJava().withNetwork(Network.of(3, new int[] {0, 1})))
        .hasMessageContaining("not strongly connected");
  }

  @Test
  void aProblemStatedInJavaStartsFromItsStoredResult() throws IOException {
    Result cold = solved(inJava());
    Path file = folder.resolve("result.json");
    inJava().writeResult(cold, file);
    assertThat(inJava().readWarmStart(file).x())
        .containsExactly(new double[] {0.6, 0.8}, within(1e-4));
    assertThatThrownBy(() -> inJava().writeProblem(folder.resolve("copy")))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("cannot be written");
    assertThat(folder.resolve("copy")).doesNotExist();
  }

  @Test
  void aWrittenResultGivesBackItsWarmStart() throws IOException {
    ProblemInstance instance = sample("valley.m");
    Result result = solved(instance);
    Path file = folder.resolve("result.json");
    instance.writeResult(result, file);
    assertThat(file).content().contains("\"dispatch\"", "\"min-cut\"");
    WarmStart start = instance.readWarmStart(file);
    assertThat(start.x()).containsExactly(result.warmStart().x());
    assertThat(start.agents())
        .isNotEmpty()
        .usingRecursiveComparison()
        .isEqualTo(result.warmStart().agents());
    assertThatThrownBy(() -> sample("blend.yaml").writeResult(result, file))
        .hasMessageContaining("other variables");
    assertThatThrownBy(() -> sample("workshop.mps").objective(result))
        .hasMessageContaining("other variables");
  }

  @Test
  void refusesWhatDoesNotSuitTheFile() {
    Path workshop = SAMPLES.resolve("workshop.mps");
    assertThatThrownBy(() -> sample("networks/mill.dot"))
        .hasMessageContainingAll("is a network", "--network is ProblemInstance.withNetwork");
    assertThatThrownBy(() -> ProblemInstance.read(SAMPLES.resolve("blend.yaml"), 3))
        .hasMessageContaining("its own agents");
    assertThatThrownBy(() -> ProblemInstance.read(workshop, 0)).hasMessageContaining("agents is 0");
    assertThatThrownBy(() -> ProblemInstance.read(workshop, 2, PLAIN, DataSet.Fit.of(Loss.SQUARES)))
        .hasMessageContaining("no data set");
    assertThatThrownBy(() -> sample("blend.yaml").writeProblem(folder))
        .isInstanceOf(FileAlreadyExistsException.class);
  }
}
