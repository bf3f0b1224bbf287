package org.dcadmm.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.dcadmm.problems.ObjectivesTest.along;
import static org.dcadmm.problems.ObjectivesTest.dot;
import static org.dcadmm.problems.ObjectivesTest.sum;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.InvalidInputException;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

class SetsTest {
  /** A set, how far a point is outside it, and members drawn without its projection. */
  private record Case(
      String name,
      ConstraintSet set,
      ToDoubleFunction<double[]> violation,
      UnaryOperator<double[]> member) {}

  private static final double[] ZERO = new double[3];
  private static final double[] C = {1, -2, 0.5};
  private static final List<Case> CASES =
      List.of(
          new Case(
              "box",
              Sets.box(new double[] {-1, -1, -1}, new double[] {1, 1, 1}),
              x -> sum(3, j -> Math.max(0, Math.abs(x[j]) - 1)),
              u -> u),
          new Case(
              "ball",
              Sets.ball(C, 2),
              x -> norm(along(x, -1, C)) - 2,
              u -> along(C, 2 / norm(u), u)),
          new Case("l1-ball", Sets.l1Ball(3, 2), x -> l1(x) - 2, u -> along(ZERO, 2 / l1(u), u)),
          new Case(
              "simplex",
              Sets.simplex(3, 2),
              x -> Math.abs(x[0] + x[1] + x[2] - 2) + Math.abs(l1(x) - 2),
              u -> along(ZERO, 2 / l1(u), Arrays.stream(u).map(Math::abs).toArray())),
          new Case(
              "halfspace",
              Sets.halfspace(C, 3),
              x -> dot(C, x) - 3,
              u -> new double[] {3 + 2 * u[1] - u[2] / 2, u[1], u[2]}),
          new Case(
              "axis",
              Sets.halfspace(new double[] {0, -2, 0}, 1),
              x -> -2 * x[1] - 1,
              u -> new double[] {u[0], -0.5, u[2]}),
          new Case(
              "cone",
              Sets.secondOrderCone(3),
              x -> Math.hypot(x[0], x[1]) - x[2],
              u -> new double[] {u[0], u[1], Math.hypot(u[0], u[1])}));

  @RepeatedTest(60)
  void theProjectionIsTheNearestMember(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    double scale = new double[] {0.5, 3, 1e12}[run.getCurrentRepetition() % 3];
    for (Case c : CASES) {
      double[] v = random.doubles(3, -scale, scale).toArray();
      double[] p = project(c.set(), v);
      double rounding = 1e-14 * (1 + norm(p));
      assertThat(c.violation().applyAsDouble(p)).as(c.name()).isLessThan(rounding);
      assertThat(project(c.set(), p)).as(c.name()).containsExactly(p, within(rounding));
      for (int trial = 0; trial < 30; trial++) {
        double[] toMember = along(c.member().apply(random.doubles(3, -1, 1).toArray()), -1, p);
        assertThat(dot(along(v, -1, p), toMember))
            .as(c.name())
            .isLessThan(10 * rounding * (1 + scale));
        assertThat(norm(toMember))
            .as(c.name())
            .isLessThanOrEqualTo(c.set().diameter().orElseThrow());
      }
    }
  }

  @Test
  void farPointsKeepTheirSmallDifferences() {
    double[] far = {1e12 + 0.5, 1e12, 3};
    assertThat(project(Sets.simplex(3, 0.7), far))
        .containsExactly(new double[] {0.6, 0.1, 0}, within(1e-15));
    assertThat(project(Sets.l1Ball(3, 0.7), along(ZERO, -1, far)))
        .containsExactly(new double[] {-0.6, -0.1, 0}, within(1e-15));
    assertThat(project(Sets.halfspace(new double[] {1, 1}, 0.1), new double[] {1e12, 1e12}))
        .containsExactly(new double[] {0.05, 0.05}, within(1e-15));
    assertThat(project(Sets.ball(new double[2], 5), new double[] {3e200, 4e200}))
        .containsExactly(new double[] {3, 4}, within(1e-15));
  }

  @Test
  void aSetOfOnePointIsLegal() {
    assertThat(project(Sets.simplex(3, 0), C)).containsExactly(ZERO);
    assertThat(project(Sets.l1Ball(3, 0), C)).containsExactly(ZERO);
    assertThat(project(Sets.ball(C, 0), ZERO)).containsExactly(C);
  }

  @Test
  void emptySetsAreRefused() {
    assertThatThrownBy(() -> Sets.box(C, ZERO)).hasMessageContainingAll("Entry 1", "empty");
    assertThatThrownBy(() -> Sets.halfspace(ZERO, -1)).hasMessageContaining("empty");
    assertThatThrownBy(() -> Sets.ball(C, -1)).hasMessageContaining("radius");
  }

  @Test
  void providersBuildByName() {
    Map<String, Object> given = Map.of("radius", 1, "upper", 2, "a", 1, "b", 3, "alpha", 0.5);
    Map<String, Double> first = new TreeMap<>();
    ServiceLoader.load(ConstraintSetProvider.class)
        .forEach(
            p -> {
              double[] v =
                  p.name().equals("exponential-cone")
                      ? new double[] {-5, -1, 0}
                      : new double[] {5, 0, 0, 0};
              first.put(p.name(), project(p.create(Arguments.of(v.length, given)), v)[0]);
            });
    assertThat(first)
        .isEqualTo(
            Map.of(
                "box",
                2.0,
                "ball",
                1.0,
                "l1-ball",
                1.0,
                "simplex",
                1.0,
                "halfspace",
                4.5,
                "second-order-cone",
                2.5,
                "psd-cone",
                5.0,
                "power-cone",
                5.0,
                "exponential-cone",
                -5.0));
  }

  private static double[] project(ConstraintSet set, double[] v) {
    double[] result = new double[v.length];
    Arrays.fill(result, 99);
    set.project(v, result);
    return result;
  }

  private static double norm(double[] x) {
    return Math.sqrt(dot(x, x));
  }

  private static double l1(double[] x) {
    return sum(x.length, j -> Math.abs(x[j]));
  }

  @Test
  void aBoxMayHaveTheSameBoundsOnEveryVariable() {
    double[] projected = new double[3];
    Sets.box(3, -1, 0.75).project(C, projected);
    assertThat(projected).containsExactly(0.75, -1, 0.5);
    assertThatThrownBy(() -> Sets.box(-1, 0, 1)).isInstanceOf(InvalidInputException.class);
    assertThatThrownBy(() -> Sets.box(2, 1, 0)).hasMessageContaining("empty");
  }
}
