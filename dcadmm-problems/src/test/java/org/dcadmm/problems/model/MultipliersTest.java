package org.dcadmm.problems.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** However a constraint is stated to the solver, its multipliers are the objective's slopes. */
class MultipliersTest {
  private static final double STEP = 1e-2;

  /** Each has {@code e} added to its right side, or to both its ends. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "x <= 1 + e",
        "-3 * x >= -2 + e",
        "2 * x == 1 + e",
        "1 <= x + e",
        "-1 + e <= 2 * x <= 1 + e",
        "1 + e >= cumsum(x) >= -0.5 + e",
        "x[2] + e <= x[1] <= 0.3 + x[2] + e",
        "sum(x) == 1 + e",
        "abs(x) <= 0.5 + e",
        "3 * abs(diff(x)) <= 1 + e",
        "abs(x[1..2]) <= x[3] + e",
        "2 >= 4 * abs(-2 * x) + e",
        "pos(x) <= 0.5 + e",
        "square(x) <= 0.5 + e",
        "max(x) <= 1 + e",
        "min(x) >= 0 + e",
        "norm_inf(x) <= 1 + e",
        "norm1(x) <= 2 + e",
        "2 * norm2(x - 1) <= 3 + e",
        "norm2(x[1..2]) <= x[3] + e",
        "sum_squares(x) <= 2 + e",
        "sum_squares(x) <= x[1] + e",
        "quad_form(x[1..2], [[2, 1], [1, 2]]) <= 1 + e",
        "quad_form(x[1..2], [[-2, 1], [1, -2]]) >= -1 + e",
        "log(x) >= 1 + e",
        "sum(exp(x)) <= 4 + e",
        "x in box(lower=-1 + e, upper=1 + e)"
      })
  void theyAreMinusTheChangeInTheObjective(String constraint) {
    for (boolean shared : new boolean[] {false, true}) {
      Model model = new Model();
      model.variable("x", 3);
      Part owner = shared ? model.shared() : model.agent("owner");
      owner.data("e", 0);
      owner.require("limit", constraint);
      Part wishing = model.agent("wishing");
      if (shared) {
        wishing.minimise("sum_squares(x - [3, -2, 0.25])");
      } else {
        wishing.maximise("-sum_squares(x - [3, -2, 0.25])");
      }
      Result result = Solving.solved(model, Profile.AUTO, constraint);
      double total = Arrays.stream(owner.multipliers("limit", result)).sum();
      double slope = (objective(model, owner, STEP) - objective(model, owner, -STEP)) / (2 * STEP);
      assertThat(Math.abs(slope)).as("it binds").isGreaterThan(0.05);
      assertThat(-total)
          .as("shared: %s", shared)
          .isCloseTo(slope, within(3e-3 * (1 + Math.abs(slope))));
    }
  }

  private static double objective(Model model, Part owner, double e) {
    owner.set("e", e);
    return model.objective(Solving.solved(model));
  }
}
