package org.dcadmm.problems;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.ObjectiveProvider;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;

/** Holds every capability of every objective to its value, and every value to its formula. */
class ObjectivesTest {
  private static final int P = 6;

  private record Case(String name, Objective f, ToDoubleFunction<double[]> formula) {}

  private static List<Case> cases(SplittableRandom random) {
    int m = random.nextInt(12);
    Matrix.Builder builder = Matrix.builder(m, P);
    for (int k = 0; k < m; k++) {
      builder.add(k, random.nextInt(P), 2).add(k, random.nextInt(P), random.nextDouble(-1, 1));
    }
    Matrix a =
        random.nextBoolean()
            ? builder.build()
            : Matrix.dense(m, P, random.doubles((long) m * P, -1, 1).toArray());
    double[] b = random.doubles(m, -2, 2).toArray();
    double[] y = Arrays.stream(b).map(Math::signum).toArray();
    double[] q = point(random);
    double[] w = random.doubles(P).toArray();
    double[] gram = new double[P * P];
    Arrays.setAll(gram, k -> sum(m, r -> a.get(r, k / P) * a.get(r, k % P)));
    return List.of(
        new Case("linear", Objectives.linear(q), x -> dot(q, x)),
        new Case(
            "quadratic",
            Objectives.quadratic(Matrix.dense(P, P, gram), q, 3),
            x -> sum(m, r -> Math.pow(a.rowTimes(r, x), 2)) / 2 + dot(q, x) + 3),
        new Case(
            "least-squares",
            Objectives.leastSquares(a, b),
            x -> sum(m, r -> Math.pow(a.rowTimes(r, x) - b[r], 2)) / 2),
        new Case(
            "logistic",
            Objectives.logistic(a, y),
            x -> sum(m, r -> Math.log(1 + Math.exp(-y[r] * a.rowTimes(r, x))))),
        new Case(
            "hinge",
            Objectives.hinge(a, y),
            x -> sum(m, r -> Math.max(0, 1 - y[r] * a.rowTimes(r, x)))),
        new Case(
            "huber",
            Objectives.huber(a, b, 2),
            x -> sum(m, r -> huber(Math.abs(a.rowTimes(r, x) - b[r])))),
        new Case(
            "huber-norm",
            Objectives.huberNorm(a, b, 2),
            x -> huber(Math.sqrt(sum(m, r -> Math.pow(a.rowTimes(r, x) - b[r], 2))))),
        new Case("l1", Objectives.l1(w), x -> sum(P, j -> w[j] * Math.abs(x[j]))),
        new Case("l2-squared", Objectives.l2Squared(P, 3), x -> 1.5 * dot(x, x)),
        new Case("l2-norm", Objectives.l2Norm(P, 3), x -> 3 * Math.sqrt(dot(x, x))),
        new Case(
            "group-l1",
            Objectives.groupL1(P, 2, new int[][] {{4, 0}, {2}, {}}),
            x -> 2 * (Math.hypot(x[0], x[4]) + Math.abs(x[2]))));
  }

  @RepeatedTest(40)
  void everyCapabilityDescribesTheFormula(RepetitionInfo run) {
    var random = new SplittableRandom(run.getCurrentRepetition());
    for (Case c : cases(random)) {
      double[] x = point(random);
      Objective f = c.f();
      var value =
          assertThat(f.value(x))
              .as(c.name())
              .isCloseTo(c.formula().applyAsDouble(x), within(1e-11));
      f.quadratic()
          .ifPresent(
              form ->
                  value.isCloseTo(
                      sum(P, j -> x[j] * form.matrix().rowTimes(j, x)) / 2
                          + dot(form.linear(), x)
                          + form.constant(),
                      within(1e-11)));
      f.l1Weights()
          .ifPresent(w -> value.isCloseTo(sum(P, j -> w[j] * Math.abs(x[j])), within(1e-11)));
      f.rowSum()
          .ifPresent(
              rows ->
                  value.isCloseTo(
                      sum(rows.matrix().rows(), r -> rows.value(r, rows.matrix().rowTimes(r, x))),
                      within(1e-11)));
      f.gradient().ifPresent(gradient -> checkDerivatives(c, x, point(random)));
      f.prox().ifPresent(prox -> checkProx(c, x, random));
      double slope = f.slopeAtInfinity(x);
      double secant = f.value(along(new double[P], 1e9, x)) / 1e9;
      if (Double.isFinite(slope)) {
        assertThat(slope).as(c.name()).isCloseTo(secant, within(1e-6));
      } else {
        assertThat(secant).as(c.name()).isGreaterThan(1e3);
      }
    }
  }

  private static void checkDerivatives(Case c, double[] x, double[] d) {
    Objective f = c.f();
    double h = 1e-6;
    double[] ahead = new double[P];
    double[] behind = new double[P];
    double[] here = x.clone();
    Objective.Gradient gradient = f.gradient().orElseThrow();
    double rise =
        gradient.evaluate(along(x, h, d), ahead) - gradient.evaluate(along(x, -h, d), behind);
    assertThat(gradient.evaluate(x, here)).as(c.name()).isEqualTo(f.value(x));
    assertThat(dot(here, d)).as(c.name()).isCloseTo(rise / (2 * h), within(1e-6));
    double[] full = new double[P * P];
    Arrays.fill(full, 7);
    double[] diagonal = x.clone();
    f.hessian().orElseThrow().full(x, full);
    f.hessian().orElseThrow().diagonal(x, diagonal);
    double[] product = new double[P];
    Matrix.dense(P, P, full).times(d, product);
    for (int j = 0; j < P; j++) {
      assertThat(product[j]).as(c.name()).isCloseTo((ahead[j] - behind[j]) / (2 * h), within(1e-6));
      assertThat(diagonal[j]).as(c.name()).isCloseTo(full[j * P + j], within(1e-12));
    }
    assertThat(dot(d, product) / dot(d, d))
        .as(c.name())
        .isBetween(
            f.strongConvexity().orElse(0) - 1e-12, f.lipschitzConstant().orElseThrow() + 1e-12);
  }

  /** z is the prox exactly when (v − z)/step is a subgradient at z. */
  private static void checkProx(Case c, double[] v, SplittableRandom random) {
    double step = random.nextDouble(0.01, 1);
    double[] z = point(random);
    c.f().prox().orElseThrow().apply(v, step, z);
    for (int trial = 0; trial < 30; trial++) {
      double[] d = along(new double[P], Math.pow(0.1, trial % 4), point(random));
      assertThat(c.formula().applyAsDouble(along(z, 1, d)))
          .as(c.name())
          .isGreaterThanOrEqualTo(
              c.formula().applyAsDouble(z) + dot(along(v, -1, z), d) / step - 1e-11);
    }
  }

  @Test
  void theHingeProxStopsAtTheKink() {
    Objective.RowSum rows =
        Objectives.hinge(Matrix.dense(1, 1, new double[] {1}), new double[] {-1})
            .rowSum()
            .orElseThrow();
    assertThat(new double[] {rows.prox(0, -3, 1), rows.prox(0, -0.5, 1), rows.prox(0, 2, 1)})
        .containsExactly(-3, -1, 1);
  }

  @Test
  void constantsAreTightWhenSmallAndTrueWhenLarge() {
    Objective small =
        Objectives.quadratic(Matrix.dense(2, 2, new double[] {2, 2, 2, 5}), new double[2], 0);
    assertThat(small.lipschitzConstant().orElseThrow()).isBetween(6.0, 6 + 1e-12);
    assertThat(small.strongConvexity().orElseThrow()).isBetween(1 - 1e-12, 1.0);
    int p = 100_000;
    Matrix.Builder differences = Matrix.builder(p - 1, p);
    for (int r = 0; r < p - 1; r++) {
      differences.add(r, r, 1).add(r, r + 1, -1);
    }
    Objective large = Objectives.leastSquares(differences.build(), new double[p - 1]);
    assertThat(large.lipschitzConstant().orElseThrow())
        .isBetween(2 + 2 * Math.cos(Math.PI / p), 4.001);
    assertThat(large.quadratic().orElseThrow().matrix().values().length).isEqualTo(3 * p - 2);
  }

  @Test
  void aWideDenseRowIsNeverExpanded() {
    double[] row = new double[50_000];
    Arrays.fill(row, 1);
    assertThat(Objectives.leastSquares(Matrix.of(row), new double[] {1}).quadratic()).isEmpty();
  }

  @Test
  void leastSquaresKeepsItsDigitsNearAFit() {
    Objective f = Objectives.leastSquares(Matrix.of(new double[] {1}), new double[] {1e9});
    assertThat(f.value(new double[] {1e9 + 0.5})).isEqualTo(0.125);
  }

  @Test
  void hugeResidualsDoNotOverflowANorm() {
    Objective f =
        Objectives.huberNorm(Matrix.of(new double[] {3}, new double[] {4}), new double[2], 1);
    double[] gradient = new double[1];
    assertThat(f.gradient().orElseThrow().evaluate(new double[] {1e200}, gradient))
        .isCloseTo(5e200, within(1e186));
    assertThat(gradient[0]).isCloseTo(5, within(1e-14));
  }

  @Test
  void roundingInPIsAveragedAway() {
    Matrix p =
        Objectives.quadratic(
                Matrix.dense(2, 2, new double[] {1, 0.1 + 0.2, 0.3, 1}), new double[2], 0)
            .quadratic()
            .orElseThrow()
            .matrix();
    assertThat(p.get(0, 1)).isEqualTo(p.get(1, 0)).isCloseTo(0.3, within(1e-16));
  }

  @Test
  void badArgumentsAreRefused() {
    Matrix a = Matrix.dense(2, 2, new double[] {1, 1, 0, 1});
    assertThatThrownBy(() -> Objectives.quadratic(a, new double[2], 0))
        .hasMessageContaining("not symmetric");
    assertThatThrownBy(() -> Objectives.linear(new double[] {1, Double.NaN}))
        .hasMessageContainingAll("Entry 2", "finite");
    assertThatThrownBy(() -> Objectives.logistic(a, new double[] {1, 0}))
        .hasMessageContaining("-1 and 1");
    assertThatThrownBy(() -> Objectives.leastSquares(a, new double[3]))
        .hasMessageContaining("2 rows");
    assertThatThrownBy(() -> Objectives.huber(a, new double[2], 0)).hasMessageContaining("delta");
    assertThatThrownBy(() -> Objectives.l1(2, -1)).hasMessageContaining("weight");
    assertThatThrownBy(() -> Objectives.groupL1(3, 1, new int[][] {{0, 1}, {1, 2}}))
        .hasMessageContaining("overlap");
  }

  @Test
  void providersBuildByName() {
    Matrix a = Matrix.of(new double[] {1, 1});
    Arguments given =
        Arguments.of(2, Map.of("A", a, "b", 1, "y", -1, "q", 2, "groups", new int[][] {{1}}));
    Arguments counts = Arguments.of(2, Map.of("A", a, "y", 3, "offset", -700, "weights", 2));
    Arguments survival =
        Arguments.of(2, Map.of("A", Matrix.identity(2), "time", new double[] {1, 2}, "event", 1));
    Map<String, Double> values = new TreeMap<>();
    ServiceLoader.load(ObjectiveProvider.class)
        .forEach(
            p -> {
              Arguments own =
                  Map.of("poisson", counts, "cox", survival).getOrDefault(p.name(), given);
              values.put(p.name(), p.create(own).value(new double[] {300, 400}));
            });
    assertThat(values)
        .hasSize(18)
        .containsEntry("cox", 100.0)
        .containsEntry("poisson", 2.0)
        .containsEntry("absolute", 699.0)
        .containsEntry("quantile", 349.5)
        .containsEntry("total-variation", 100.0)
        .containsEntry("negative-log", -Math.log(300) - Math.log(400))
        .containsEntry("entropy", 300 * Math.log(300) + 400 * Math.log(400))
        .containsEntry("linear", 1400.0)
        .containsEntry("quadratic", 1400.0)
        .containsEntry("least-squares", 699 * 699 / 2.0)
        .containsEntry("logistic", 700.0)
        .containsEntry("hinge", 701.0)
        .containsEntry("huber", 698.5)
        .containsEntry("huber-norm", 698.5)
        .containsEntry("l1", 700.0)
        .containsEntry("l2-squared", 125_000.0)
        .containsEntry("l2-norm", 500.0)
        .containsEntry("group-l1", 400.0);
  }

  private static double huber(double size) {
    return size <= 2 ? size * size / 2 : 2 * size - 2;
  }

  private static double[] point(SplittableRandom random) {
    return random.doubles(P, -1.5, 1.5).toArray();
  }

  static double sum(int count, IntToDoubleFunction term) {
    return IntStream.range(0, count).mapToDouble(term).sum();
  }

  static double dot(double[] a, double[] b) {
    return sum(a.length, j -> a[j] * b[j]);
  }

  static double[] along(double[] x, double t, double[] d) {
    return IntStream.range(0, x.length).mapToDouble(j -> x[j] + t * d[j]).toArray();
  }
}
