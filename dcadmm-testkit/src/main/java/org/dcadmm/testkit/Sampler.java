package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.dcadmm.api.InvalidInputException;

/** Seeded points and directions, of many sizes about a plug-in's own scale. */
final class Sampler {
  /** How many inputs each check draws. */
  static final int TRIALS = 200;

  private final SplittableRandom random = new SplittableRandom(1);
  private final int dimension;
  private final double scale;

  Sampler(int dimension, double scale) {
    if (dimension < 1 || !(scale > 0 && Double.isFinite(scale))) {
      throw new InvalidInputException(
          "The dimension is "
              + dimension
              + " and the scale is "
              + scale
              + ". Both must be positive and finite.");
    }
    this.dimension = dimension;
    this.scale = scale;
  }

  double scale() {
    return scale;
  }

  int index(int bound) {
    return random.nextInt(bound);
  }

  /** Returns a number between 10^from and 10^to, with every order of magnitude as likely. */
  double magnitude(double from, double to) {
    return StrictMath.pow(10, random.nextDouble(from, to));
  }

  /** Returns a point that is almost surely on no kink. */
  double[] genericPoint() {
    return Vectors.times(scale * magnitude(-2, 2), gaussian());
  }

  /** Returns a point that often has zeros or ties, where kinks and special cases are. */
  double[] point() {
    return index(20) == 0
        ? new double[dimension]
        : Vectors.times(scale * magnitude(-2, 2), pattern());
  }

  /** Returns a vector of length 1. */
  double[] direction() {
    double[] pattern = pattern();
    return Vectors.unit(Vectors.norm(pattern) > 0 ? pattern : gaussian());
  }

  /** Returns a point beside x, or far from it, or across the origin from it. */
  double[] partner(double[] x) {
    return switch (index(4)) {
      case 0 -> point();
      case 1 -> Vectors.times(-magnitude(-1, 1), x);
      default -> Vectors.along(x, size(x) * magnitude(-3, 0.5), direction());
    };
  }

  /** Returns the length against which a step from x counts as small. */
  double size(double[] x) {
    return scale + Vectors.norm(x);
  }

  private double[] pattern() {
    double[] x = gaussian();
    switch (index(6)) {
      case 0 -> Arrays.setAll(x, j -> random.nextBoolean() ? 0 : x[j]);
      case 1 -> Arrays.setAll(x, j -> Math.signum(x[j]));
      case 2 -> {
        return Vectors.times(x[0], Vectors.axis(dimension, index(dimension)));
      }
      default -> {}
    }
    return x;
  }

  private double[] gaussian() {
    double[] x = new double[dimension];
    Arrays.setAll(x, j -> random.nextGaussian());
    return x;
  }
}
