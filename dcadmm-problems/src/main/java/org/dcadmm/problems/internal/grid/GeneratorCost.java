package org.dcadmm.problems.internal.grid;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A generator's cost in $/h of its output in MW: a polynomial, or the greatest of some lines.
 *
 * @param segments the lines of a piecewise-linear cost, whose polynomial is then zero
 */
public record GeneratorCost(
    double quadratic, double linear, double constant, List<Segment> segments) {
  static final GeneratorCost NONE = new GeneratorCost(0, 0, 0, List.of());

  /** How far a segment's line may pass above a point, relative to the largest cost, unremarked. */
  private static final double NEGLIGIBLE = 1e-6;

  /** The same, where the rounding of the points explains it. */
  private static final double MOST_FROM_ROUNDING = 5e-3;

  private static final int FIRST_PARAMETER = 5;

  public record Segment(double slope, double intercept) {}

  static GeneratorCost of(CaseRow row) {
    long model = row.whole(1, "MODEL");
    long count = row.whole(4, "NCOST");
    if (model != 1 && model != 2) {
      throw row.error(
          "MODEL is " + model + ". Use 1 for a piecewise-linear cost or 2 for a polynomial.");
    }
    long needed = model == 1 ? 2 * count : count;
    if (count < (model == 1 ? 2 : 0) || needed > row.size() - 4) {
      throw row.error(
          "NCOST is "
              + count
              + " and "
              + (row.size() - 4)
              + " numbers follow. Give that many coefficients, or that many points and at least two.");
    }
    double[] given =
        IntStream.range(0, (int) needed)
            .mapToDouble(k -> row.number(FIRST_PARAMETER + k, "COST"))
            .toArray();
    return model == 1 ? piecewise(row, given) : polynomial(row, given);
  }

  /** Returns the cost of one more MW; at a corner, the greater slope. */
  double marginalAt(double output) {
    return segments.stream()
        .reduce((a, b) -> a.slope * output + a.intercept > b.slope * output + b.intercept ? a : b)
        .map(Segment::slope)
        .orElse(quadratic == 0 ? linear : linear + 2 * quadratic * output);
  }

  private static GeneratorCost polynomial(CaseRow row, double[] highestFirst) {
    double[] c = new double[3];
    for (int degree = 0; degree < highestFirst.length; degree++) {
      double coefficient = highestFirst[highestFirst.length - 1 - degree];
      if (degree < c.length) {
        c[degree] = coefficient;
      } else if (coefficient != 0) {
        throw row.error(
            "the cost has degree "
                + degree
                + " or more. Give a quadratic or a piecewise-linear one.");
      }
    }
    if (c[2] < 0) {
      throw row.error(
          "the quadratic coefficient is " + c[2] + ", so the cost is not convex. Give 0 or more.");
    }
    return new GeneratorCost(c[2], c[1], c[0], List.of());
  }

  private static GeneratorCost piecewise(CaseRow row, double[] points) {
    List<Segment> segments = new ArrayList<>();
    double scale = Math.abs(points[1]);
    for (int k = 2; k < points.length; k += 2) {
      if (points[k] == points[k - 2] && points[k + 1] == points[k - 1]) {
        continue;
      }
      if (points[k] <= points[k - 2]) {
        throw row.error(
            "the outputs "
                + points[k - 2]
                + " and "
                + points[k]
                + " do not increase. List the points by increasing output.");
      }
      double slope = (points[k + 1] - points[k - 1]) / (points[k] - points[k - 2]);
      segments.add(new Segment(slope, points[k + 1] - slope * points[k]));
      scale = Math.max(scale, Math.abs(points[k + 1]));
    }
    requireConvex(row, points, segments, scale);
    return new GeneratorCost(0, 0, segments.isEmpty() ? points[1] : 0, List.copyOf(segments));
  }

  private static void requireConvex(
      CaseRow row, double[] points, List<Segment> segments, double scale) {
    double excess = 0;
    double where = 0;
    for (Segment segment : segments) {
      for (int k = 0; k < points.length; k += 2) {
        double above = segment.slope * points[k] + segment.intercept - points[k + 1];
        if (above > excess) {
          excess = above;
          where = points[k];
        }
      }
    }
    if (excess <= NEGLIGIBLE * scale) {
      return;
    }
    if (excess > MOST_FROM_ROUNDING * scale || !isConvexWithinRounding(points)) {
      throw row.error(
          "the piecewise-linear cost is not convex near "
              + where
              + " MW. Its slopes must not fall as output rises.");
    }
    row.warn(
        "the cost misses convexity only by rounding. The greatest of its segments' lines is used, which adds at most "
            + (float) excess
            + " $/h at its points.");
  }

  /** Returns whether no point lies further above its neighbours' chord than rounding can put it. */
  private static boolean isConvexWithinRounding(double[] points) {
    double outputUnit = lastPlace(points, 0);
    double costUnit = lastPlace(points, 1);
    for (int k = 2; k + 2 < points.length; k += 2) {
      double slope = (points[k + 3] - points[k - 1]) / (points[k + 2] - points[k - 2]);
      double aboveChord = points[k + 1] - points[k - 1] - slope * (points[k] - points[k - 2]);
      // Whole outputs are taken as exact.
      if (aboveChord > costUnit + (outputUnit < 1 ? Math.abs(slope) * outputUnit : 0)) {
        return false;
      }
    }
    return true;
  }

  /** Returns the finest decimal place that the outputs (0) or the costs (1) use. */
  private static double lastPlace(double[] points, int coordinate) {
    int decimals = 0;
    for (int k = coordinate; k < points.length; k += 2) {
      decimals = Math.max(decimals, BigDecimal.valueOf(points[k]).stripTrailingZeros().scale());
    }
    return Math.pow(10, -decimals);
  }
}
