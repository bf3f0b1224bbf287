package org.dcadmm.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.core.Network;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.dcadmm.core.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** Runs each example's own main method, and compares what it prints with an independent answer. */
@Timeout(120)
class ExamplesTest {
  private static final String[] NO_ARGUMENTS = {};

  @Test
  void poissonRatesArePooledCountsOverPooledDays() {
    assertSolves(
        () -> CustomObjective.main(NO_ARGUMENTS),
        1e-4,
        (42 + 131 + 27) / 40.0,
        (18 + 40 + 12) / 40.0);
  }

  @Test
  void bothStrategiesFindTheMean() {
    Printed printed =
        assertSolves(
            () -> CustomStrategy.main(NO_ARGUMENTS),
            1e-4,
            36 / 8.0,
            204 / 8.0,
            36 / 8.0,
            204 / 8.0);
    assertThat(printed.text()).contains("tree: SOLVED", "gossip: SOLVED");
  }

  /** The directions are evenly spread, so the answer is the projection of the free estimate. */
  @Test
  void theTargetIsWhereTheWallMeetsTheEdgeOfTheRange() {
    double freeX = 0;
    double freeY = 0;
    for (int k = 0; k < 6; k++) {
      freeX += SensorFusion.READINGS[k] * Math.cos(k * Math.PI / 6) / 3;
      freeY += SensorFusion.READINGS[k] * Math.sin(k * Math.PI / 6) / 3;
    }
    double y = -3 + Math.sqrt(5.5 * 5.5 - 2.8 * 2.8);
    double rangeMultiplier = (freeY - y) / (y + 3);
    double wallMultiplier = freeX - 3.8 - 2.8 * rangeMultiplier;
    assertThat(rangeMultiplier).isPositive();
    assertThat(wallMultiplier).isPositive();
    assertSolves(() -> SensorFusion.main(NO_ARGUMENTS), 1e-4, 3.8, y);
  }

  @Test
  void theFederatedFitIsThatOfProjectedGradientOnPooledRecords() {
    List<FederatedFit.Patients> pooled =
        IntStream.range(0, FederatedFit.HOSPITALS).mapToObj(FederatedFit.Patients::new).toList();
    double[] w = new double[4];
    for (int step = 0; step < 500; step++) {
      double[] gradient = gradient(pooled, w);
      Arrays.setAll(w, j -> Math.max(0, w[j] - gradient[j] / 200));
      w[0] = Math.min(1, w[0]);
    }
    assertThat(w).as("both kinds of constraint bind").startsWith(1).endsWith(0);
    assertSolves(() -> FederatedFit.main(NO_ARGUMENTS), 1e-4, w);
  }

  /** The 80 MW line carries 2/3 of the cheap output and 1/3 of the dear one, which sum to 150. */
  @Test
  void theBottleneckSetsDispatchAndPrices() {
    assertSolves(
        () -> GridDispatch.main(new String[] {"../samples/valley.m"}),
        0.02,
        90 * 20 + 60 * 50,
        90,
        60,
        20,
        50,
        2 * 50 - 20);
  }

  /** The river is at its limit, and the others meet the other 250 MW at equal marginal costs. */
  @Test
  void thePriceIsTheMarginalCostOfTheFreePlants() {
    assertSolves(() -> EconomicDispatch.main(NO_ARGUMENTS), 0.02, 200, 200, 50, 15 + 0.05 * 200);
  }

  /** Both links are full, so the long rate r has 2/r = 1/(10 − r) + 3/(4 − r). */
  @Test
  void eachFlowPaysItsWeightAtThePricesOfItsLinks() {
    double rate = (31 - Math.sqrt(31 * 31 - 4 * 3 * 40)) / 6;
    double[] rates = {rate, 10 - rate, 4 - rate};
    assertSolves(
        () -> ProportionalFairness.main(NO_ARGUMENTS),
        1e-4,
        rates[0],
        rates[1],
        rates[2],
        1 / rates[1],
        3 / rates[2]);
    Result admm =
        Solver.with(Settings.defaults().withProfile(Profile.ADMM))
            .solve(ProportionalFairness.model().problem(), Network.ring(3));
    assertThat(admm.status()).isEqualTo(Status.SOLVED);
    assertThat(admm.x()).containsExactly(rates, within(1e-4));
  }

  private static Printed assertSolves(Runnable example, double accuracy, double... expected) {
    Printed printed = Printed.by(example);
    assertThat(printed.text()).contains(": SOLVED");
    assertThat(printed.decimals()).as(printed.text()).containsExactly(expected, within(accuracy));
    return printed;
  }

  private static double[] gradient(List<FederatedFit.Patients> pooled, double[] w) {
    double[] gradient = Arrays.stream(w).map(weight -> 2 * weight).toArray();
    for (FederatedFit.Patients patients : pooled) {
      for (int r = 0; r < patients.outcomes.length; r++) {
        double[] a = patients.factors[r];
        double y = patients.outcomes[r];
        double slope =
            -y / (1 + Math.exp(y * (a[0] * w[0] + a[1] * w[1] + a[2] * w[2] + a[3] * w[3])));
        Arrays.setAll(gradient, j -> gradient[j] + slope * a[j]);
      }
    }
    return gradient;
  }
}
