package org.dcadmm.problems.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.Problem;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.kernel.Kernels;

/**
 * A problem's rows without the equalities that earlier ones imply. Study 1 has 50,000 in 50
 * variables, and a centralised solve needs only 50 of them.
 *
 * <p>EJML's pivoted QR holds every row twice, 43 MB for 100 agents; the basis here takes 20 kB.
 */
final class EssentialRows {
  /** The test is dense, so larger problems keep all their rows. */
  private static final int MOST_VARIABLES = 500;

  /** A row is implied if less than this share of it lies outside the span of the others. */
  private static final double IMPLIED = 1e-10;

  private final int dimension;
  private final List<double[]> basis = new ArrayList<>();
  private final List<Rows> kept = new ArrayList<>();
  private final List<Integer> places = new ArrayList<>();
  private int all;

  EssentialRows(Problem problem) {
    dimension = problem.dimension();
    problem.agents().forEach(agent -> agent.rows().forEach(this::add));
  }

  List<Rows> kept() {
    return kept;
  }

  /** Turns the multipliers of the kept rows into those of all, with zero for the others. */
  double[] spread(double[] multipliers) {
    double[] spread = new double[all];
    for (int k = 0; k < multipliers.length; k++) {
      spread[places.get(k)] = multipliers[k];
    }
    return spread;
  }

  private void add(Rows rows) {
    int[] needed =
        IntStream.range(0, rows.size())
            .filter(
                r -> dimension > MOST_VARIABLES || rows.lower(r) != rows.upper(r) || isNew(rows, r))
            .toArray();
    Matrix a = rows.matrix();
    Matrix.Builder matrix = Matrix.builder(needed.length, dimension);
    for (int k = 0; k < needed.length; k++) {
      places.add(all + needed[k]);
      for (int entry = a.rowStart(needed[k]); entry < a.rowStart(needed[k] + 1); entry++) {
        matrix.add(k, a.column(needed[k], entry), a.values()[entry]);
      }
    }
    all += rows.size();
    kept.add(
        Rows.between(
            matrix.build(),
            Arrays.stream(needed).mapToDouble(rows::lower).toArray(),
            Arrays.stream(needed).mapToDouble(rows::upper).toArray()));
  }

  /**
   * One step of Gram-Schmidt. The right-hand side rides along as a last entry, so that a row that
   * contradicts the others is kept.
   */
  private boolean isNew(Rows rows, int row) {
    double[] rest = new double[dimension + 1];
    rows.matrix().addRow(row, 1, rest);
    double length = lengthOfRow(rest);
    rest[dimension] = rows.lower(row);
    double endSize = Math.abs(rest[dimension]);
    for (double[] unit : basis) {
      double component = Kernels.dot(unit, 0, rest, 0, dimension);
      Kernels.axpy(-component, unit, rest);
      endSize += length * Math.abs(unit[dimension]);
    }
    double left = lengthOfRow(rest);
    if (left > IMPLIED * length) {
      basis.add(Arrays.stream(rest).map(value -> value / left).toArray());
      return true;
    }
    return Math.abs(rest[dimension]) > IMPLIED * endSize;
  }

  private double lengthOfRow(double[] row) {
    return Math.sqrt(Kernels.dot(row, 0, row, 0, dimension));
  }
}
