package org.dcadmm.problems.solving;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Certificate;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Faults;
import org.dcadmm.core.Network;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class CouplingsTest {
  private static final Fleet FLEET = new Fleet(5, 3);
  private static final Network RING = Network.ring(5);

  private static Settings settings(Profile profile) {
    return Settings.defaults().withProfile(profile).withMaxIterations(20_000);
  }

  private static Result solved(Solver solver, Problem problem) {
    Result result = solver.solve(problem, Network.ring(problem.agents().size()));
    assertThat(result.status()).as(result.message()).isEqualTo(Status.SOLVED);
    return result;
  }

  /** At a price, each plant runs where its marginal cost equals it. Bisection meets the demand. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void dispatchHasEqualMarginalCosts(Profile profile) {
    for (int seed = 0; seed < 10; seed++) {
      SplittableRandom random = new SplittableRandom(seed);
      int n = random.nextInt(2, 9);
      double[] slopes = random.doubles(n, 0.02, 0.2).toArray();
      double[] costs = random.doubles(n, 10, 30).toArray();
      double[] most = random.doubles(n, 50, 300).toArray();
      double demand = random.nextDouble(0.2, 0.9) * Arrays.stream(most).sum();
      DoubleFunction<double[]> supply =
          price ->
              IntStream.range(0, n)
                  .mapToDouble(i -> Math.max(0, Math.min(most[i], (price - costs[i]) / slopes[i])))
                  .toArray();
      double price = 0;
      for (double step = 64; step > 1e-12; step /= 2) {
        price += Arrays.stream(supply.apply(price + step)).sum() < demand ? step : 0;
      }
      List<Agent> plants = new ArrayList<>();
      for (int i = 0; i < n; i++) {
        plants.add(
            plant("plant-" + i, slopes[i], costs[i])
                .within(Sets.box(new double[1], new double[] {most[i]})));
      }
      Coupling balance =
          seed % 2 == 0 ? Coupling.equal("demand", demand) : Coupling.atLeast("demand", demand);

      Result result =
          solved(Solver.with(settings(profile)), Problem.of(List.of(), List.of(balance), plants));

      assertThat(result.x()).as("seed %d", seed).containsExactly(supply.apply(price), within(1e-2));
      assertThat(result.couplingMultipliers().get("demand"))
          .containsExactly(new double[] {-price}, within(1e-3));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void aFleetHasThePlansAndPricesOfThePooledProblem(Profile profile) {
    Result pooled = solved(Solver.create(), FLEET.pooled());
    double[] prices = Arrays.copyOf(pooled.multipliers().get("all"), Fleet.HOURS);
    assertThat(prices[0]).as("the feeder binds").isGreaterThan(0.01);
    for (String faults : List.of("none", "loss=0.3,delay=2")) {
      Result result =
          solved(Solver.with(settings(profile).withFaults(Faults.parse(faults))), FLEET.coupled());
      assertThat(result.x()).as(faults).containsExactly(pooled.x(), within(1e-3));
      assertThat(result.couplingMultipliers().get("feeder")).containsExactly(prices, within(1e-4));
    }
  }

  /** Two plants of at most 100 cannot meet 250: the demand less both bounds reads 0 ≥ 50. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void anImpossibleDemandHasACertificate(Profile profile) {
    List<Agent> plants =
        List.of("a", "b").stream()
            .map(name -> plant(name, 0.1, 10).within(Sets.box(new double[1], new double[] {100})))
            .toList();
    Result result =
        Solver.with(settings(profile))
            .solve(
                Problem.of(List.of(), List.of(Coupling.equal("demand", 250)), plants),
                Network.ring(2));
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    List<Certificate.Conflict> conflicts = result.certificate().orElseThrow().conflicts();
    assertThat(conflicts).hasSize(3);
    double scale = Math.abs(conflicts.get(0).multiplier());
    for (Certificate.Conflict one : conflicts) {
      assertThat(one.multiplier() / scale)
          .as("%s", one)
          .isCloseTo(one.constraint().contains("demand") ? -1 : 1, within(1e-4));
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void anOverloadedFeederIsNamed(Profile profile) {
    Result result = Solver.with(settings(profile)).solve(new Fleet(5, 1.9).coupled(), RING);
    assertThat(result.status()).isEqualTo(Status.INFEASIBLE);
    assertThat(result.certificate().orElseThrow().conflicts())
        .anyMatch(one -> one.constraint().contains("feeder"));
  }

  /** The cheap plant can sell without limit to the dear one. */
  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void arbitrageHasADirection(Profile profile) {
    Problem problem =
        Problem.of(
            List.of(),
            List.of(Coupling.equal("demand", 5)),
            List.of(plant("cheap", 0, 1), plant("dear", 0, 2)));
    Result result = Solver.with(settings(profile)).solve(problem, Network.ring(2));
    assertThat(result.status()).isEqualTo(Status.UNBOUNDED);
    double[] direction = result.certificate().orElseThrow().direction().orElseThrow();
    assertThat(direction[0]).isPositive();
    assertThat(direction[1] / direction[0]).isCloseTo(-1, within(1e-5));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void aWarmStartKeepsThePrices(Profile profile) {
    Solver solver = Solver.with(settings(profile));
    Result cold = solved(solver, FLEET.coupled());
    Result warm = solved(solver.withWarmStart(cold.warmStart()), FLEET.coupled());
    assertThat(warm.iterations()).isLessThanOrEqualTo(3).isLessThan(cold.iterations());
    Problem tighter = new Fleet(5, 2.9).coupled();
    assertThat(solved(solver.withWarmStart(cold.warmStart()), tighter).x())
        .containsExactly(solved(solver, tighter).x(), within(1e-3));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void aCheckpointResumesToTheSameBitsAndKnowsItsCoupling(Profile profile, @TempDir Path folder) {
    Result whole = solved(Solver.with(settings(profile)), FLEET.coupled());
    Result begun =
        Solver.with(settings(profile).withMaxIterations(3))
            .withCheckpoints(folder)
            .solve(FLEET.coupled(), RING);
    assertThat(begun.status()).isEqualTo(Status.MAX_ITERATIONS);
    List<Integer> iterations = new ArrayList<>();
    Solver resuming = Solver.with(settings(profile)).withCheckpoints(folder);
    Result resumed =
        solved(
            resuming.withListener(progress -> iterations.add(progress.iteration())),
            FLEET.coupled());
    assertThat(iterations).startsWith(4);
    assertThat(resumed.x()).containsExactly(whole.x());
    assertThatThrownBy(() -> resuming.solve(new Fleet(5, 2.9).coupled(), RING))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContaining("another problem");
  }

  @Test
  void paperRefusesACouplingByName() {
    assertThatThrownBy(() -> Solver.with(settings(Profile.PAPER)).solve(FLEET.coupled(), RING))
        .isInstanceOf(InvalidInputException.class)
        .hasMessageContainingAll("'feeder'", "admm");
  }

  private static Agent plant(String name, double slope, double cost) {
    return Agent.named(name)
        .withPrivate("output")
        .minimising(Objectives.quadratic(Matrix.of(new double[] {slope}), new double[] {cost}, 0))
        .contributing("demand", Matrix.identity(1));
  }
}
