package org.dcadmm.examples;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.examples.PredictiveControl.FEEDER_LIMIT;
import static org.dcadmm.examples.PredictiveControl.FIRST_TEMPERATURES;
import static org.dcadmm.examples.PredictiveControl.HEATER_LIMIT;
import static org.dcadmm.examples.PredictiveControl.HORIZON;
import static org.dcadmm.examples.PredictiveControl.HOURS;
import static org.dcadmm.examples.PredictiveControl.RETENTION;
import static org.dcadmm.examples.PredictiveControl.TARGET;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.core.Settings;
import org.dcadmm.core.Solver;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Compares the closed loop with one that plans by projected gradient on the powers alone. */
@Timeout(120)
class PredictiveControlTest {
  private static final int HOUSES = RETENTION.length;
  private static final double[] POWERS = closedLoop();

  @Test
  void theHousesDrawWhatACentralControllerWouldGiveThem() {
    assertThat(POWERS).as("a heater's limit binds").contains(HEATER_LIMIT);
    assertThat(Arrays.stream(POWERS, 0, HOUSES).sum()).isCloseTo(FEEDER_LIMIT, within(1e-9));
    Printed printed = Printed.by(() -> PredictiveControl.main(new String[0]));
    assertThat(printed.decimals()).containsExactly(POWERS, within(1e-3));
  }

  @ParameterizedTest
  @EnumSource(names = {"AUTO", "ADMM"})
  void laterHoursTakeFewerRoundsAndChangeNoAnswer(Profile profile) {
    List<Result> plans =
        PredictiveControl.control(Solver.with(Settings.defaults().withProfile(profile)));

    assertThat(applied(plans)).containsExactly(POWERS, within(1e-3));
    assertThat(plans.stream().skip(1).mapToLong(Result::rounds).sum())
        .isLessThan((HOURS - 1) * plans.get(0).rounds());
  }

  private static double[] applied(List<Result> plans) {
    return IntStream.range(0, HOURS * HOUSES)
        .mapToDouble(k -> PredictiveControl.firstPower(plans.get(k / HOUSES), k % HOUSES))
        .toArray();
  }

  private static double[] closedLoop() {
    double[] applied = new double[HOURS * HOUSES];
    double[] temperatures = FIRST_TEMPERATURES.clone();
    for (int hour = 0; hour < HOURS; hour++) {
      double[] now = plan(temperatures)[0];
      System.arraycopy(now, 0, applied, hour * HOUSES, HOUSES);
      Arrays.setAll(temperatures, i -> RETENTION[i] * temperatures[i] + now[i]);
    }
    return applied;
  }

  /** The Hessian's eigenvalues lie in [1, 1 + 1/(1 − 0.9)²], so each step gains 1% at least. */
  private static double[][] plan(double[] temperatures) {
    double[][] power = new double[HORIZON][HOUSES];
    for (int step = 0; step < 1500; step++) {
      for (int i = 0; i < HOUSES; i++) {
        double[] path = new double[HORIZON];
        for (int t = 0; t < HORIZON; t++) {
          path[t] = RETENTION[i] * (t == 0 ? temperatures[i] : path[t - 1]) + power[t][i];
        }
        double adjoint = 0;
        for (int t = HORIZON - 1; t >= 0; t--) {
          adjoint = path[t] - TARGET + RETENTION[i] * adjoint;
          power[t][i] -= (power[t][i] + adjoint) / 101;
        }
      }
      Arrays.setAll(power, t -> projected(power[t]));
    }
    return power;
  }

  /** Bisects for the least common reduction at which the feeder can carry the powers. */
  private static double[] projected(double[] powers) {
    double low = 0;
    double high = 100;
    while (high - low > 1e-11) {
      double middle = (low + high) / 2;
      double total = 0;
      for (double power : powers) {
        total += clipped(power - middle);
      }
      if (total > FEEDER_LIMIT) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double reduction = low;
    return Arrays.stream(powers).map(power -> clipped(power - reduction)).toArray();
  }

  private static double clipped(double power) {
    return Math.max(0, Math.min(HEATER_LIMIT, power));
  }
}
