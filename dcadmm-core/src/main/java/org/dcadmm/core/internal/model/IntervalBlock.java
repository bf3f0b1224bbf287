package org.dcadmm.core.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * φ_r(z) = θ_r·|z| for z between two ends. Linear rows have θ = 0; the clip is then their private
 * slack in closed form. An agent's boxes and l1 terms merge into one such block, whose prox is
 * exact.
 */
public final class IntervalBlock extends RowBlock {
  public final double[] lower;
  public final double[] upper;
  private final double[] slope;
  private final IntFunction<String> names;
  private final IntPredicate shared;
  private final boolean constrains;

  IntervalBlock(
      Matrix map,
      double[] lower,
      double[] upper,
      double[] slope,
      IntFunction<String> names,
      IntPredicate shared) {
    super(map);
    this.lower = lower;
    this.upper = upper;
    this.slope = slope;
    this.names = names;
    this.shared = shared;
    constrains =
        Arrays.stream(lower).anyMatch(Double::isFinite)
            || Arrays.stream(upper).anyMatch(Double::isFinite);
    Arrays.setAll(point, r -> Vectors.clamp(0, lower[r], upper[r]));
  }

  /** Stacks an agent's rows. Adding them together, as the paper writes it, would lose them. */
  public static IntervalBlock stacking(int dimension, List<Rows> groups) {
    Matrix map = Matrices.stacked(dimension, groups.stream().map(Rows::matrix).toList());
    double[] lower = new double[map.rows()];
    double[] upper = new double[map.rows()];
    List<String> names = new ArrayList<>();
    for (Rows rows : groups) {
      for (int r = 0; r < rows.size(); r++) {
        lower[names.size()] = rows.lower(r);
        upper[names.size()] = rows.upper(r);
        names.add(rows.name(r));
      }
    }
    return new IntervalBlock(map, lower, upper, new double[lower.length], names::get, r -> false);
  }

  public boolean isEquality(int row) {
    return lower[row] == upper[row];
  }

  /** Returns how far a row's value is outside its ends. */
  public double violation(int row, double value) {
    return Math.abs(value - Vectors.clamp(value, lower[row], upper[row]));
  }

  /** Returns θ_r. */
  public double slope(int row) {
    return slope[row];
  }

  /** Returns the part of each row's multiplier that is due to its ends, and not to its l1 term. */
  double[] normals() {
    return IntStream.range(0, size())
        .mapToDouble(
            r -> {
              double subgradient =
                  point[r] == 0
                      ? Vectors.clamp(multiplier[r], -slope[r], slope[r])
                      : Math.copySign(slope[r], point[r]);
              return point[r] > lower[r] && point[r] < upper[r] ? 0 : multiplier[r] - subgradient;
            })
        .toArray();
  }

  @Override
  double prox(int row, double t, double weight) {
    double free = slope[row] == 0 ? t : Vectors.shrink(t, slope[row] / weight);
    return Vectors.clamp(free, lower[row], upper[row]);
  }

  @Override
  public double cost(double[] z) {
    double sum = 0;
    for (int r = 0; r < z.length; r++) {
      sum += slope[r] * Math.abs(z[r]);
    }
    return sum;
  }

  @Override
  public boolean constrains() {
    return constrains;
  }

  @Override
  public double support(double[] direction, double reach) {
    double sum = 0;
    for (int r = 0; r < direction.length; r++) {
      double end = direction[r] > 0 ? upper[r] : lower[r];
      if (Double.isFinite(end)) {
        sum += direction[r] * end;
      } else {
        direction[r] = 0;
      }
    }
    return sum;
  }

  @Override
  public String name(int row) {
    return names.apply(row);
  }

  @Override
  public boolean isShared(int row) {
    return shared.test(row);
  }
}
