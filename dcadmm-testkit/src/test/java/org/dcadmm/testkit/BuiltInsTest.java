package org.dcadmm.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.DoublePredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.dcadmm.api.Arguments;
import org.dcadmm.api.ConsensusStrategyProvider;
import org.dcadmm.api.ConstraintSetProvider;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.ObjectiveProvider;
import org.dcadmm.api.ToleranceScheduleProvider;
import org.dcadmm.core.Plugins;
import org.dcadmm.problems.Sets;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Everything that can be found by name passes the kit. A new built-in needs an entry here. */
class BuiltInsTest {
  private static final double INF = Double.POSITIVE_INFINITY;

  private final Plugins plugins = Plugins.discover();
  private final SplittableRandom random = new SplittableRandom(7);

  @TestFactory
  Stream<DynamicTest> objectives() {
    List<DynamicTest> tests = new ArrayList<>();
    for (ObjectiveProvider provider : plugins.all(ObjectiveProvider.class)) {
      for (int[] shape : new int[][] {{12, 5}, {3, 9}, {1, 1}, {0, 2}}) {
        for (boolean sparse : new boolean[] {false, true}) {
          Matrix a = matrix(shape[0], shape[1], sparse);
          Map<String, ?> arguments = arguments(provider.name(), a);
          String name = provider.name() + Arrays.toString(shape) + (sparse ? " sparse" : " dense");
          tests.add(
              passes(
                  name, Contracts.of(() -> provider.create(Arguments.of(a.columns(), arguments)))));
        }
      }
    }
    assertThat(tests).isNotEmpty();
    return tests.stream();
  }

  @TestFactory
  Stream<DynamicTest> sets() {
    return plugins.all(ConstraintSetProvider.class).stream()
        .flatMap(
            provider ->
                (switch (provider.name()) {
                      case "psd-cone" -> IntStream.of(1, 4, 9);
                      case "exponential-cone" -> IntStream.of(3);
                      case "power-cone" -> IntStream.of(3, 4, 9);
                      default -> IntStream.of(1, 2, 9);
                    })
                    .mapToObj(p -> passes(provider.name() + " in " + p, set(provider.name(), p))));
  }

  @TestFactory
  Stream<DynamicTest> strategies() {
    return plugins.all(ConsensusStrategyProvider.class).stream()
        .map(provider -> plugins.create(ConsensusStrategyProvider.class, provider.name()))
        .map(strategy -> passes(strategy.name(), Contracts.ofStrategy(strategy)));
  }

  @TestFactory
  Stream<DynamicTest> schedules() {
    Map<String, List<Double>> parameters =
        Map.of(
            "constant", List.of(0.01),
            "polynomial", List.of(1.0, 2.0, 2.1, 50.0),
            "geometric", List.of(0.01, 0.75, 1 - 1e-12),
            "factorial", List.of(0.1, 0.99));
    return plugins.all(ToleranceScheduleProvider.class).stream()
        .flatMap(
            provider ->
                parameters.get(provider.name()).stream()
                    .map(value -> provider.name() + ":" + value))
        .map(
            name ->
                passes(
                    name,
                    Contracts.ofSchedule(
                        () -> plugins.create(ToleranceScheduleProvider.class, name))));
  }

  private static DynamicTest passes(String name, Object contract) {
    return dynamicTest(name, () -> assertThat(Contracts.failures(contract)).as(name).isEmpty());
  }

  private Map<String, ?> arguments(String objective, Matrix a) {
    int p = a.columns();
    double[] labels = random.doubles(a.rows()).map(u -> u < 0.5 ? -1 : 1).toArray();
    return switch (objective) {
      case "linear" -> Map.of("q", vector(p));
      case "quadratic" -> Map.of("P", gram(a), "q", vector(p), "r", 3);
      case "least-squares", "absolute" -> loss(a, Map.of("b", vector(a.rows())));
      case "quantile" -> loss(a, Map.of("b", vector(a.rows()), "tau", 0.8));
      case "logistic", "hinge" -> loss(a, Map.of("y", labels));
      case "poisson" -> loss(a, Map.of("y", weights(a.rows())));
      case "cox" ->
          loss(
              a,
              Map.of(
                  "time", wholeNumbers(a.rows(), 1, 4),
                  "event", wholeNumbers(a.rows(), 0, 1),
                  "strata", wholeNumbers(a.rows(), 0, a.isSparse() ? 0 : 1)));
      case "huber", "huber-norm" ->
          loss(a, Map.of("b", vector(a.rows()), "delta", a.isSparse() ? 0.7 : 6));
      case "l1", "negative-log", "entropy" -> Map.of("weight", weights(p));
      case "total-variation" -> Map.of("weight", weights(p - 1));
      case "l2-squared", "l2-norm" -> Map.of("weight", a.isSparse() ? 0 : 1.7);
      case "group-l1" ->
          Map.of("weight", 0.6, "groups", p < 5 ? new int[][] {{0}} : new int[][] {{0, 3}, {4, 1}});
      default -> throw new AssertionError("Give arguments for " + objective);
    };
  }

  /** The tall dense matrix and the wide sparse one get weights and an offset. */
  private Map<String, ?> loss(Matrix a, Map<String, ?> own) {
    Map<String, Object> arguments = new HashMap<>(own);
    arguments.put("A", a);
    if (a.isSparse() == (a.rows() < a.columns())) {
      arguments.put("weights", weights(a.rows()));
      arguments.put("offset", vector(a.rows()));
    }
    return arguments;
  }

  /** A quarter of them are 0. */
  private double[] weights(int length) {
    return Arrays.stream(vector(length)).map(w -> Math.max(0, w + 1)).toArray();
  }

  private ConstraintSetContract set(String name, int p) {
    double[] c = vector(p);
    double[] lower = IntStream.range(0, p).mapToDouble(j -> j == 3 ? -INF : c[j]).toArray();
    double[] upper =
        IntStream.range(0, p).mapToDouble(j -> j == 4 ? INF : c[j] + (j + 1) % 3).toArray();
    return switch (name) {
      case "box" ->
          Contracts.of(
              Sets.box(lower, upper),
              x ->
                  IntStream.range(0, p)
                      .mapToDouble(j -> Math.max(lower[j] - x[j], x[j] - upper[j]))
                      .max()
                      .orElseThrow());
      case "ball" -> Contracts.of(Sets.ball(c, 1.5), x -> Vectors.distance(x, c) - 1.5);
      case "l1-ball" ->
          Contracts.of(Sets.l1Ball(p, 2), x -> Arrays.stream(x).map(Math::abs).sum() - 2);
      case "simplex" ->
          Contracts.of(
              Sets.simplex(p, 3),
              x ->
                  Math.max(
                      Math.abs(Arrays.stream(x).sum() - 3), -Arrays.stream(x).min().orElseThrow()));
      case "halfspace" ->
          Contracts.of(Sets.halfspace(c, -0.4), x -> (Vectors.dot(c, x) + 0.4) / Vectors.norm(c));
      case "second-order-cone" ->
          Contracts.of(
              Sets.secondOrderCone(p), x -> Vectors.norm(Arrays.copyOf(x, p - 1)) - x[p - 1]);
      case "exponential-cone" ->
          Contracts.of(
              Sets.exponentialCone(),
              x ->
                  shiftNeeded(
                      x,
                      t ->
                          Math.min(x[1], x[2]) + t > 0
                              && x[0] - t <= (x[1] + t) * Math.log((x[2] + t) / (x[1] + t))));
      case "power-cone" -> {
        double[] alpha = p == 3 ? new double[] {0.2, 0.8} : new double[] {0.1, 0.6, 0.3};
        yield Contracts.of(
            Sets.powerCone(p, alpha),
            x ->
                shiftNeeded(
                    x,
                    t ->
                        IntStream.range(0, alpha.length)
                                .mapToDouble(i -> Math.pow(x[i] + t, alpha[i]))
                                .reduce(1, (a, b) -> a * b)
                            >= Vectors.norm(Arrays.copyOfRange(x, alpha.length, p))));
      }
      case "psd-cone" -> Contracts.of(Sets.psdCone(p), BuiltInsTest::beyondSemidefinite);
      default -> throw new AssertionError("Give a definition of " + name);
    };
  }

  /** Returns, within a factor of two, the least shift into a cone after which a point is inside. */
  private static double shiftNeeded(double[] x, DoublePredicate inside) {
    double shift = 1e-17 * Vectors.norm(x);
    while (shift > 0 && Double.isFinite(shift) && !inside.test(shift)) {
      shift *= 2;
    }
    return shift;
  }

  /** Returns the asymmetry or the negated least eigenvalue, by another library than the set's. */
  private static double beyondSemidefinite(double[] x) {
    int n = (int) Math.sqrt(x.length);
    double size = Math.max(Double.MIN_NORMAL, Vectors.norm(x));
    RealMatrix m = new Array2DRowRealMatrix(n, n);
    IntStream.range(0, x.length).forEach(k -> m.setEntry(k / n, k % n, x[k] / size));
    double[] eigenvalues =
        new EigenDecomposition(m.add(m.transpose()).scalarMultiply(0.5)).getRealEigenvalues();
    return size * Math.max(m.subtract(m.transpose()).getFrobeniusNorm(), -eigenvalues[n - 1]);
  }

  private double[] vector(int length) {
    return random.doubles(length, -2, 2).toArray();
  }

  private double[] wholeNumbers(int length, int least, int greatest) {
    return random.ints(length, least, greatest + 1).asDoubleStream().toArray();
  }

  private Matrix matrix(int rows, int columns, boolean sparse) {
    double[] values = vector(rows * columns);
    Arrays.setAll(values, k -> sparse && k % 7 > 2 ? 0 : values[k]);
    return stored(rows, columns, values, sparse);
  }

  private static Matrix gram(Matrix a) {
    int p = a.columns();
    double[] values = new double[p * p];
    Arrays.setAll(
        values,
        k ->
            IntStream.range(0, a.rows()).mapToDouble(r -> a.get(r, k / p) * a.get(r, k % p)).sum());
    return stored(p, p, values, a.isSparse());
  }

  private static Matrix stored(int rows, int columns, double[] values, boolean sparse) {
    if (!sparse) {
      return Matrix.dense(rows, columns, values);
    }
    int[] kept = IntStream.range(0, values.length).filter(k -> values[k] != 0).toArray();
    int[] starts = new int[rows + 1];
    Arrays.setAll(starts, r -> (int) Arrays.stream(kept).filter(k -> k < r * columns).count());
    return Matrix.sparse(
        columns,
        starts,
        Arrays.stream(kept).map(k -> k % columns).toArray(),
        Arrays.stream(kept).mapToDouble(k -> values[k]).toArray());
  }
}
