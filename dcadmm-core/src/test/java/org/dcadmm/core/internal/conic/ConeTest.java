package org.dcadmm.core.internal.conic;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Vectors;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The contract that every cone keeps. Membership is worked out here, from each cone's definition.
 */
class ConeTest {
  private static final int TRIALS = 200;

  private final SplittableRandom random = new SplittableRandom(1);

  private record Case(
      String name, Cone cone, Predicate<double[]> primal, Predicate<double[]> dual) {
    Case(String name, Cone cone, Predicate<double[]> selfDual) {
      this(name, cone, selfDual, selfDual);
    }

    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> cones() {
    ProductCone product = new ProductCone();
    product.add(new NonnegativeCone(1));
    product.add(new LorentzCone(3));
    return Stream.of(
        new Case(
            "orthant", new NonnegativeCone(3), v -> Arrays.stream(v).allMatch(entry -> entry > 0)),
        new Case("second-order", new LorentzCone(4), ConeTest::inLorentz),
        new Case(
            "exponential",
            new ExponentialCone(),
            v -> v[1] > 0 && v[1] * Math.exp(v[0] / v[1]) < v[2],
            v -> v[0] < 0 && -v[0] * Math.exp(v[1] / v[0]) < Math.E * v[2]),
        new Case(
            "power",
            new PowerCone(0.3),
            v -> Math.pow(v[0], 0.3) * Math.pow(v[1], 0.7) > Math.abs(v[2]),
            v -> Math.pow(v[0] / 0.3, 0.3) * Math.pow(v[1] / 0.7, 0.7) > Math.abs(v[2])),
        new Case("semidefinite", new SemidefiniteCone(6), ConeTest::hasPositiveMinors),
        new Case("product", product, v -> v[0] > 0 && inLorentz(Arrays.copyOfRange(v, 1, 4))));
  }

  @ParameterizedTest
  @MethodSource("cones")
  void theIdentityIsCentral(Case one) {
    double[] e = one.cone.identity();
    one.cone.updateScaling(e, e);
    assertThat(e)
        .matches(one.primal)
        .matches(one.dual)
        .containsExactly(one.cone.centralSlack(), within(1e-12));
    assertThat(Vectors.dot(e, e)).isCloseTo(one.cone.degree(), within(1e-12));
  }

  @ParameterizedTest
  @MethodSource("cones")
  void theScalingIsPositiveDefiniteAndTakesSToZ(Case one) {
    for (int k = 0; k < TRIALS; k++) {
      double[] s = inside(one, one.primal);
      double[] z = inside(one, one.dual);
      double[] u = direction(one);
      double[] v = direction(one);
      one.cone.updateScaling(s, z);
      assertThat(one.cone.inverseScaling(s)).containsExactly(z, within(1e-8));
      double square = Vectors.dot(u, one.cone.inverseScaling(u));
      assertThat(square).isPositive();
      assertThat(Vectors.dot(u, one.cone.inverseScaling(v)))
          .isCloseTo(Vectors.dot(v, one.cone.inverseScaling(u)), within(1e-9 * square));
      assertThat(
              one.cone.condense(
                  Matrix.of(
                      Arrays.stream(u)
                          .mapToObj(entry -> new double[] {entry})
                          .toArray(double[][]::new))))
          .containsExactly(new double[] {square}, within(1e-9 * square));
      assertThat(Vectors.dot(z, one.cone.secondOrder(u, v)))
          .isCloseTo(Vectors.dot(u, v), within(1e-7));
    }
  }

  /**
   * On the central path, H is μ times the barrier's Hessian: minus the central slack's derivative.
   */
  @ParameterizedTest
  @MethodSource("cones")
  void theCentralSlackIsTheGradientOfAHomogeneousBarrier(Case one) {
    for (int k = 0; k < TRIALS; k++) {
      double[] z = inside(one, one.dual);
      double[] u = direction(one);
      double h =
          1e-5
              / (1
                  + one.cone.inverseMaxDualStep(z, u)
                  + one.cone.inverseMaxDualStep(z, Vectors.times(-1, u)));
      double[] derivative =
          Vectors.times(
              0.5 / h,
              Vectors.difference(central(one, along(z, -h, u)), central(one, along(z, h, u))));
      double[] s = central(one, z);
      assertThat(s).matches(one.primal);
      assertThat(Vectors.dot(s, z)).isCloseTo(one.cone.degree(), within(1e-9));
      one.cone.updateScaling(s, z);
      assertThat(one.cone.inverseScaling(derivative)).containsExactly(u, within(1e-4));
    }
  }

  @ParameterizedTest
  @MethodSource("cones")
  void theLongestStepEndsOnTheBoundary(Case one) {
    for (int k = 0; k < TRIALS; k++) {
      double[] s = inside(one, one.primal);
      double[] z = inside(one, one.dual);
      double[] u = direction(one);
      assertEnds(one.primal, s, u, one.cone.inverseMaxStep(s, u));
      assertEnds(one.dual, z, u, one.cone.inverseMaxDualStep(z, u));
    }
  }

  private static void assertEnds(
      Predicate<double[]> cone, double[] from, double[] u, double inverse) {
    assertThat(along(from, inverse > 0 ? (1 - 1e-6) / inverse : 1e6, u)).matches(cone);
    assertThat(inverse == 0 || !cone.test(along(from, (1 + 1e-6) / inverse, u))).isTrue();
  }

  private static double[] central(Case one, double[] z) {
    one.cone.updateScaling(one.cone.identity(), z);
    return one.cone.centralSlack();
  }

  private static double[] along(double[] from, double length, double[] u) {
    return Vectors.of(from.length, i -> from[i] + length * u[i]);
  }

  private double[] direction(Case one) {
    return random.doubles(one.cone.size(), -1, 1).toArray();
  }

  private double[] inside(Case one, Predicate<double[]> cone) {
    double[] e = one.cone.identity();
    return along(
        Stream.generate(() -> along(e, 2, direction(one))).filter(cone).findFirst().orElseThrow(),
        0.05,
        e);
  }

  private static boolean hasPositiveMinors(double[] v) {
    return v[0] > 0
        && v[0] * v[2] > v[1] * v[1] / 2
        && v[0] * v[2] * v[5] + v[1] * v[3] * v[4] / Math.sqrt(2)
            > (v[0] * v[4] * v[4] + v[2] * v[3] * v[3] + v[5] * v[1] * v[1]) / 2;
  }

  private static boolean inLorentz(double[] v) {
    return v[0] > Vectors.norm(Arrays.copyOfRange(v, 1, v.length));
  }
}
