package org.dcadmm.problems.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Profile;
import org.dcadmm.core.Result;
import org.dcadmm.problems.model.RandomExpressions.Drawn;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Random expressions have the same value by plain loops and through the problem that is built. The
 * variables are fixed, so the solver has only the auxiliary ones to choose.
 */
class RandomExpressionsTest {
  private final Model model = new Model();
  private final List<Drawn> variables = new ArrayList<>();
  private Part part = model.agent("a");

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("model.expressions", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void anAffineContributionIsItsMatrixTimesTheVector(int seed) {
    RandomExpressions draws = draws(3 * seed + 1);
    Drawn affine = draws.affine(1 + seed % 4, 4);
    part.contribute(model.coupling("total", affine.value().length).atMost(1e6), affine.text());
    Problem problem = model.problem();
    double[] x = new double[problem.dimension()];
    Arrays.fill(x, 1); // The one auxiliary variable, if there is one, carries the constants.
    int at = 0;
    for (Drawn variable : variables) {
      System.arraycopy(variable.value(), 0, x, at, variable.value().length);
      at += variable.value().length;
    }
    double[] product = new double[affine.value().length];
    problem
        .agents()
        .get(0)
        .contributions()
        .get("total")
        .times(Arrays.stream(problem.variablesOf(0)).mapToDouble(j -> x[j]).toArray(), product);
    assertThat(product).as(affine.text()).containsExactly(affine.value(), within(1e-11));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aCostHasItsValue(int seed) {
    Drawn cost = draws(seed).convex(1 + seed % 4);
    String sum = "sum(" + cost.text() + ")";
    part.minimise(sum);
    Result result = Solving.solved(model, Profile.AUTO, sum);
    assertThat(result.objective())
        .as(sum)
        .isCloseTo(Arrays.stream(cost.value()).sum(), within(accuracy(cost)));
    assertThat(part.expression(cost.text()).value(result))
        .as(sum)
        .containsExactly(cost.value(), within(accuracy(cost)));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theLeastUpperLimitIsItsValue(int seed) {
    Drawn convex = draws(seed + 1_000_000).convex(1 + seed % 4);
    Variable limit = part.variable("limit", convex.value().length);
    part.minimise(limit.sum());
    part.require(
        "under",
        seed % 2 == 0 ? convex.text() + " <= limit" : "-(" + convex.text() + ") >= -limit");
    Result result = Solving.solved(model, Profile.AUTO, convex.text());
    assertThat(limit.value(result))
        .as(convex.text())
        .containsExactly(convex.value(), within(accuracy(convex)));
    double[] prices = new double[convex.value().length];
    Arrays.fill(prices, seed % 2 == 0 ? 1 : -1);
    assertThat(part.multipliers("under", result))
        .as(convex.text())
        .containsExactly(prices, within(1e-4));
  }

  /** Every third seed states its expression in the shared part. */
  private RandomExpressions draws(int seed) {
    var random = new SplittableRandom(seed);
    part = seed % 3 == 0 ? model.shared() : part;
    fix(model.shared(), "s", random.doubles(5, -2, 2).toArray());
    fix(part, "x", random.doubles(3, -2, 2).toArray());
    fix(part, "y", random.doubles(1, -2, 2).toArray());
    return new RandomExpressions(random, variables);
  }

  private void fix(Part owner, String name, double[] value) {
    owner.require("fixed " + name, owner.variable(name, value.length).equalTo(value));
    variables.add(new Drawn(name, value));
  }

  private static double accuracy(Drawn drawn) {
    return 2e-5 * (1 + Arrays.stream(drawn.value()).map(Math::abs).sum());
  }
}
