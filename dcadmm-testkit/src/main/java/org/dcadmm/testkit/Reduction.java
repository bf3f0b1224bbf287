package org.dcadmm.testkit;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.dcadmm.core.Averaging;

/** One all-reduce to ask for: each agent's terms of sums, then of maxima, then of minima. */
final class Reduction {
  private final double[][] values;
  private final int sums;
  private final int maxima;

  private Reduction(double[][] values, int sums, int maxima) {
    this.values = values;
    this.sums = sums;
    this.maxima = maxima;
  }

  /** Returns reductions of many shapes. They depend on the number of agents alone. */
  static List<Reduction> series(Scenario scenario) {
    int agents = scenario.network().size();
    var random = new SplittableRandom(agents);
    Reduction mixed = draw(random, agents, 6, 2, 2);
    Reduction special = draw(random, agents, 3, 3, 3);
    for (int j = 0; j < 9; j += 3) {
      special.values[random.nextInt(agents)][j] = Double.NaN;
      special.values[random.nextInt(agents)][j + 1] = Double.POSITIVE_INFINITY;
    }
    return List.of(
        mixed,
        draw(random, agents, 0, 0, 0),
        draw(random, agents, 1, 0, 0),
        draw(random, agents, 0, 3, 0),
        draw(random, agents, 40, 0, 1),
        draw(random, agents, 0, 0, 2),
        special,
        mixed);
  }

  /** Returns sums alone, of terms that no message holds by chance. */
  static Reduction ofSums(Scenario scenario) {
    return draw(new SplittableRandom(scenario.seed()), scenario.network().size(), 4, 0, 0);
  }

  private static Reduction draw(
      SplittableRandom random, int agents, int sums, int maxima, int minima) {
    double[][] values = new double[agents][sums + maxima + minima];
    for (double[] value : values) {
      Arrays.setAll(value, j -> random.nextGaussian() * StrictMath.pow(1e30, (j + 2) % 5 - 2));
    }
    return new Reduction(values, sums, maxima);
  }

  double[][] askOf(Averaging averaging) {
    double[][] lent = Arrays.stream(values).map(double[]::clone).toArray(double[][]::new);
    return averaging.reduce(lent, sums, maxima);
  }

  boolean hasTerm(double number) {
    return Arrays.stream(values).flatMapToDouble(Arrays::stream).anyMatch(term -> term == number);
  }

  int length() {
    return values[0].length;
  }

  /** Returns an entry's true result. */
  double expected(int entry) {
    double[] terms = terms(entry);
    if (entry >= sums) {
      return Arrays.stream(terms)
          .reduce(entry < sums + maxima ? Math::max : Math::min)
          .orElseThrow();
    }
    return Arrays.stream(terms).allMatch(Double::isFinite)
        ? Arrays.stream(terms)
            .mapToObj(BigDecimal::new)
            .reduce(BigDecimal.ZERO, BigDecimal::add)
            .doubleValue()
        : Arrays.stream(terms).reduce(0, Double::sum);
  }

  /** Returns whether a result is right, but for the rounding of additions in any order. */
  boolean accepts(int entry, double result) {
    double expected = expected(entry);
    if (entry >= sums || !Double.isFinite(expected)) {
      return Double.compare(result, expected) == 0;
    }
    double size = Arrays.stream(terms(entry)).map(Math::abs).sum();
    return Math.abs(result - expected) <= values.length * Math.ulp(size);
  }

  private double[] terms(int entry) {
    return Arrays.stream(values).mapToDouble(value -> value[entry]).toArray();
  }

  @Override
  public String toString() {
    return "reduce(" + Arrays.deepToString(values) + ", " + sums + ", " + maxima + ")";
  }
}
