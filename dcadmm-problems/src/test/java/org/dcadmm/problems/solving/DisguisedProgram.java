package org.dcadmm.problems.solving;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Agent;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Result;
import org.dcadmm.core.Rows;
import org.dcadmm.core.Status;
import org.dcadmm.problems.Objectives;

/**
 * A small program in y with a known verdict, posed in x, where y = T(Dx − shift). T worsens the
 * condition by up to 1e9, D scales by 1e-6 to 1e6, and the shift reaches 1e9. All data are whole
 * numbers times powers of two, so the verdict holds exactly in floating point too.
 */
final class DisguisedProgram {
  static final int AGENTS = 3;

  final Status verdict;
  private final Random random;
  private final int p;
  private final boolean curved;
  private final double[] optimum;
  private final double[] slope;
  private final List<double[]> rows = new ArrayList<>();
  private final List<double[]> ends = new ArrayList<>();
  private final double[] units;
  private final double[] shift;

  /** T is the identity, but for this entry in row 0 of column 1. */
  private final double shear;

  DisguisedProgram(long seed) {
    random = new Random(seed * 1_000_003L + 17);
    p = 2 + random.nextInt(5);
    int kind = random.nextInt(6);
    verdict = kind == 0 ? Status.INFEASIBLE : kind == 1 ? Status.UNBOUNDED : Status.SOLVED;
    curved = verdict != Status.UNBOUNDED && random.nextBoolean();
    optimum = wholeNumbers(5);
    slope = new double[p];
    if (verdict == Status.UNBOUNDED) {
      plantRay();
    } else {
      plantOptimum();
    }
    if (verdict == Status.INFEASIBLE) {
      plantConflict();
    }
    int shearBits = random.nextBoolean() ? 0 : random.nextInt(curved ? 9 : 16);
    shear = Math.scalb(1.0, shearBits);
    double reach = random.nextInt(3) == 0 ? 0 : Math.scalb(1.0, random.nextInt(31));
    shift = random.doubles(p).map(u -> Math.rint((2 * u - 1) * reach)).toArray();
    units =
        random.nextBoolean()
            ? ones()
            : random.ints(p, -20, 21).mapToDouble(k -> Math.scalb(1.0, k)).toArray();
  }

  /** The slope is minus a positive combination of the active rows, which is the KKT condition. */
  private void plantOptimum() {
    int active = curved ? random.nextInt(p) : p;
    int count = active + random.nextInt(2 * p);
    for (int r = 0; r < count; r++) {
      double[] row = wholeNumbers(3);
      double value = Draws.dot(row, optimum);
      double multiplier = r < active ? 1 + random.nextInt(3) : 0;
      Arrays.setAll(slope, j -> slope[j] - multiplier * row[j]);
      double lower =
          random.nextBoolean()
              ? Double.NEGATIVE_INFINITY
              : value - (r < active ? random.nextInt(2) : 2);
      add(row, lower, r < active ? value : value + 1 + random.nextInt(4));
    }
  }

  private void plantRay() {
    double[] ray = wholeNumbers(2);
    for (int r = 0; r < 2 * p; r++) {
      double[] drawn = wholeNumbers(3);
      double[] row = Draws.times(Draws.dot(drawn, ray) > 0 ? -1 : 1, drawn);
      add(row, Double.NEGATIVE_INFINITY, Draws.dot(row, optimum) + random.nextInt(3));
    }
    Arrays.setAll(slope, j -> -ray[j]);
  }

  /** Two rows are bounded above, and their sum below by more than those bounds allow. */
  private void plantConflict() {
    double[] one = wholeNumbers(3);
    double[] other = wholeNumbers(3);
    double[] sum = IntStream.range(0, p).mapToDouble(j -> one[j] + other[j]).toArray();
    add(one, Double.NEGATIVE_INFINITY, Draws.dot(one, optimum));
    add(other, Double.NEGATIVE_INFINITY, Draws.dot(other, optimum));
    add(sum, Draws.dot(sum, optimum) + 1, Double.POSITIVE_INFINITY);
  }

  /** Returns the program in x. Its cost is slopeᵀ(y − y*), plus ½‖y − y*‖² if it is curved. */
  Problem pose() {
    Random scales = new Random(Arrays.hashCode(slope));
    boolean scaled = scales.nextBoolean();
    double root = scaled ? Math.scalb(1.0, scales.nextInt(21) - 10) : 1;
    List<Agent> agents = new ArrayList<>();
    IntStream.range(0, AGENTS).forEach(i -> agents.add(Agent.named("a" + i)));
    for (int r = 0; r < rows.size(); r++) {
      double factor = scaled ? Math.scalb(1.0, scales.nextInt(41) - 20) : 1;
      double moved = offset(rows.get(r));
      Rows row =
          Rows.between(
              Matrix.of(Draws.times(factor, inX(rows.get(r)))),
              new double[] {factor * (ends.get(r)[0] + moved)},
              new double[] {factor * (ends.get(r)[1] + moved)});
      agents.set(r % AGENTS, agents.get(r % AGENTS).subjectTo(row));
    }
    for (int j = 0; curved && j < p; j++) {
      double[] axis = new double[p];
      axis[j] = root;
      double[] target = {root * optimum[j] + offset(axis)};
      agents.set(
          j % AGENTS,
          agents.get(j % AGENTS).minimising(Objectives.leastSquares(Matrix.of(inX(axis)), target)));
    }
    double[] cost = Draws.times(root * root, slope);
    double constant = -offset(cost) - Draws.dot(cost, optimum);
    agents.set(
        0,
        agents
            .get(0)
            .minimising(Objectives.quadratic(Matrix.builder(p, p).build(), inX(cost), constant)));
    return Problem.of(p, agents);
  }

  /** Says what is false in a result, or nothing. Giving up is not false. */
  String falsehood(Result result) {
    Status status = result.status();
    if (status != Status.SOLVED && status != Status.INFEASIBLE && status != Status.UNBOUNDED) {
      return "";
    }
    if (status != verdict) {
      return status + " for " + verdict;
    }
    if (status != Status.SOLVED) {
      return "";
    }
    double[] y = toY(result.x());
    // No x is nearer to the optimum than the spacing of doubles at the shift allows.
    double allowed = 1e-3 + 100 * shear * Math.ulp(Arrays.stream(shift).map(Math::abs).sum());
    for (int r = 0; r < rows.size(); r++) {
      double value = Draws.dot(rows.get(r), y);
      double violation = Math.max(ends.get(r)[0] - value, value - ends.get(r)[1]);
      if (violation > allowed) {
        return "row " + r + " is violated by " + violation;
      }
    }
    double[] error = IntStream.range(0, p).mapToDouble(j -> y[j] - optimum[j]).toArray();
    double excess = Draws.dot(slope, error) + (curved ? Draws.dot(error, error) / 2 : 0);
    return Math.abs(excess) > 10 * allowed ? "the cost is off by " + excess : "";
  }

  private double[] toY(double[] x) {
    double[] y = new double[p];
    Arrays.setAll(
        y, j -> new BigDecimal(x[j] * units[j]).subtract(new BigDecimal(shift[j])).doubleValue());
    y[0] += shear * y[1];
    return y;
  }

  private double[] sheared(double[] row) {
    double[] product = row.clone();
    product[1] += shear * row[0];
    return product;
  }

  private double[] inX(double[] row) {
    double[] product = sheared(row);
    return IntStream.range(0, p).mapToDouble(j -> product[j] * units[j]).toArray();
  }

  private double offset(double[] row) {
    return Draws.dot(sheared(row), shift);
  }

  private void add(double[] row, double lower, double upper) {
    rows.add(row);
    ends.add(new double[] {lower, upper});
  }

  private double[] ones() {
    return IntStream.range(0, p).mapToDouble(j -> 1).toArray();
  }

  /** Returns whole numbers up to a size, not all zero. */
  private double[] wholeNumbers(int size) {
    double[] drawn = random.ints(p, -size, size + 1).asDoubleStream().toArray();
    return Draws.dot(drawn, drawn) > 0 ? drawn : ones();
  }

  @Override
  public String toString() {
    return "%s, %s, shear %.0e, shift %.0e, unit %.0e"
        .formatted(verdict, curved ? "QP" : "LP", shear, shift[0], units[0]);
  }
}
