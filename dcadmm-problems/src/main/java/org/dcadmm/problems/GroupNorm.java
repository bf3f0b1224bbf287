package org.dcadmm.problems;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;

/** f(x) = w·Σ ‖x_g‖ over disjoint groups g. One group of all variables gives w·‖x‖. */
final class GroupNorm implements Objective {
  private final int dimension;
  private final double weight;
  private final int[][] groups;
  private final Lazy<ConicForm> form = new Lazy<>(() -> ConicForms.withShortCones(coneProgram()));

  GroupNorm(int dimension, double weight, int[][] groups) {
    this.dimension = Require.dimension(dimension);
    this.weight = Require.nonNegative("weight", weight);
    this.groups = Arrays.stream(groups).map(int[]::clone).toArray(int[][]::new);
    requireDisjoint(dimension, this.groups);
  }

  @Override
  public int dimension() {
    return dimension;
  }

  @Override
  public double value(double[] x) {
    double sum = 0;
    for (int[] group : groups) {
      sum += weight * Norms.of(x, group);
    }
    return sum;
  }

  @Override
  public Optional<Prox> prox() {
    return Optional.of(this::shrink);
  }

  private void shrink(double[] v, double step, double[] result) {
    System.arraycopy(v, 0, result, 0, dimension);
    for (int[] group : groups) {
      double norm = Norms.of(v, group);
      double excess = norm - step * weight;
      for (int j : group) {
        result[j] = excess <= 0 ? 0 : v[j] * (excess / norm);
      }
    }
  }

  @Override
  public Optional<ConicForm> conicForm() {
    return Optional.of(form.get());
  }

  /** One auxiliary variable bounds the norm of each group that costs anything. */
  private ConicForm coneProgram() {
    int[][] priced =
        Arrays.stream(groups).filter(group -> weight > 0 && group.length > 0).toArray(int[][]::new);
    double[] q = new double[dimension + priced.length];
    Arrays.fill(q, dimension, q.length, weight);
    ConicForm program = ConicForms.linear(q);
    for (int g = 0; g < priced.length; g++) {
      int size = priced[g].length + 1;
      Matrix.Builder cone = Matrix.builder(size, q.length).add(0, dimension + g, 1);
      for (int k = 1; k < size; k++) {
        cone.add(k, priced[g][k - 1], 1);
      }
      program = program.inCone(cone.build(), new double[size]);
    }
    return program;
  }

  @Override
  public OptionalDouble strongConvexity() {
    return OptionalDouble.of(0);
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return value(direction);
  }

  private static void requireDisjoint(int dimension, int[][] groups) {
    int[] owner = new int[dimension];
    for (int g = 1; g <= groups.length; g++) {
      for (int j : groups[g - 1]) {
        if (j < 0 || j >= dimension) {
          throw new InvalidInputException(
              "Group "
                  + g
                  + " names a variable that does not exist (index "
                  + j
                  + " from 0). There are "
                  + dimension
                  + " variables.");
        }
        if (owner[j] == g) {
          throw new InvalidInputException(
              "Group " + g + " names a variable twice. Name each once.");
        }
        if (owner[j] != 0) {
          throw new InvalidInputException(
              "Groups "
                  + owner[j]
                  + " and "
                  + g
                  + " overlap. Put overlapping groups in separate group-l1 terms, which add up.");
        }
        owner[j] = g;
      }
    }
  }
}
