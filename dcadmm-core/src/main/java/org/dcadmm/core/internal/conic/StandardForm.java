package org.dcadmm.core.internal.conic;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Selection;

/**
 * A conic program's bounds, rows and cones as Ex = b and Gx + s = h, with s in a product of cones.
 * Each finite end of an interval is one inequality of the orthant, which comes first.
 */
public final class StandardForm {
  public final ConicProgram program;

  /** The variable or, counting on from those, the row of each equality and of each inequality. */
  public final int[] equalities;

  public final int[] sides;

  /** +1 for an upper end, and −1 for a lower one. */
  public final double[] signs;

  final double[] b;
  final double[] h;
  public final ProductCone cone = new ProductCone();

  /** The factors after the orthant. */
  public final List<ConeRows> cones = new ArrayList<>();

  /** A cone's slice of s and z, and its rows of −G on the columns in which they have entries. */
  public record ConeRows(ProductCone.Slice slice, Selection columns, Matrix rows) {
    static ConeRows of(ProductCone.Slice slice, Matrix all) {
      int[] used = Matrices.columnsOf(all);
      return new ConeRows(slice, new Selection(used, all.columns()), Matrices.narrowed(all, used));
    }

    /** Returns Gx. */
    public double[] times(double[] x) {
      return Vectors.times(-1, Matrices.times(rows, columns.gather(x)));
    }

    /** Adds a multiple of Gᵀv to a sum. */
    public void addTranspose(double factor, double[] v, double[] sum) {
      double[] product = new double[columns.size()];
      rows.addTransposeTimes(v, product);
      columns.forEach((k, j) -> sum[j] -= factor * product[k]);
    }
  }

  public StandardForm(ConicProgram program) {
    this.program = program;
    double[] lower = program.lower;
    double[] upper = program.upper;
    equalities = IntStream.range(0, lower.length).filter(c -> lower[c] == upper[c]).toArray();
    int[] below =
        IntStream.range(0, lower.length)
            .filter(c -> Double.isFinite(lower[c]) && lower[c] != upper[c])
            .toArray();
    int[] above =
        IntStream.range(0, lower.length)
            .filter(c -> Double.isFinite(upper[c]) && lower[c] != upper[c])
            .toArray();
    sides = IntStream.concat(Arrays.stream(below), Arrays.stream(above)).toArray();
    signs = Vectors.joined(Vectors.filled(below.length, -1), Vectors.filled(above.length, 1));
    b = Arrays.stream(equalities).mapToDouble(c -> lower[c]).toArray();
    List<double[]> ends = new ArrayList<>();
    ends.add(
        IntStream.range(0, sides.length)
            .mapToDouble(i -> signs[i] > 0 ? upper[sides[i]] : -lower[sides[i]])
            .toArray());
    cone.add(new NonnegativeCone(sides.length));
    for (ConeConstraint one : program.cones) {
      cones.add(ConeRows.of(cone.add(one.cone()), one.matrix()));
      ends.add(one.offset());
    }
    h = Vectors.joined(ends.toArray(double[][]::new));
  }

  public Point newVector() {
    return new Point(program.size, b.length, program.couplingEnds.length, h.length);
  }

  /** Returns the constraints' right-hand sides, as a residual at zero. */
  public Point ends() {
    Point ends = newVector();
    Vectors.copy(b, ends.y);
    Vectors.copy(h, ends.z);
    Vectors.copy(program.couplingEnds, ends.couplings);
    return ends;
  }

  /** Returns b − Ex and h − Gx. */
  public Point slacksAt(double[] x) {
    Point slacks = ends();
    Point at = newVector();
    Vectors.copy(x, at.x);
    subtractProduct(at, slacks);
    return slacks;
  }

  /** Subtracts the constraints' part of the KKT matrix, times a vector, from a residual. */
  public void subtractProduct(Point v, Point residual) {
    double[] values = Vectors.joined(v.x, Matrices.times(program.rows, v.x));
    for (int e = 0; e < b.length; e++) {
      residual.y[e] -= values[equalities[e]];
    }
    for (int i = 0; i < sides.length; i++) {
      residual.z[i] -= signs[i] * values[sides[i]];
    }
    for (ConeRows one : cones) {
      one.slice.put(Vectors.difference(one.slice.of(residual.z), one.times(v.x)), residual.z);
      one.addTranspose(-1, one.slice.of(v.z), residual.x);
    }
    Vectors.addScaled(-1, v.s, residual.z);
    double[] multipliers = multipliers(v);
    for (int c = 0; c < multipliers.length; c++) {
      if (c < program.size) {
        residual.x[c] -= multipliers[c];
      } else {
        program.rows.addRow(c - program.size, -multipliers[c], residual.x);
      }
    }
    for (int r = 0; r < v.couplings.length; r++) {
      residual.couplings[r] -= program.couplings.rowTimes(r, v.x);
      program.couplings.addRow(r, -v.couplings[r], residual.x);
    }
  }

  /** Returns the size of the constraints' terms in each entry of the residual at a point. */
  public Point termSizes(Point point) {
    Point sizes = newVector();
    double[] values = Vectors.joined(point.x, Matrices.termSizes(program.rows, point.x));
    double[] multipliers = new double[values.length];
    for (int e = 0; e < b.length; e++) {
      sizes.y[e] = Math.abs(values[equalities[e]]) + Math.abs(b[e]);
      multipliers[equalities[e]] += Math.abs(point.y[e]);
    }
    for (int i = 0; i < sides.length; i++) {
      sizes.z[i] = Math.abs(values[sides[i]]) + Math.abs(h[i]);
      multipliers[sides[i]] += point.z[i];
    }
    System.arraycopy(multipliers, 0, sizes.x, 0, sizes.x.length);
    Matrices.forEach(
        program.rows, (row, j, a) -> sizes.x[j] += Math.abs(a) * multipliers[program.size + row]);
    Matrices.forEach(
        program.couplings,
        (row, j, a) -> {
          sizes.x[j] += Math.abs(a * point.couplings[row]);
          sizes.couplings[row] += Math.abs(a * point.x[j]);
        });
    for (ConeRows one : cones) {
      int from = one.slice.from();
      Matrices.forEach(
          one.rows,
          (row, k, a) -> {
            int j = one.columns.position(k);
            sizes.x[j] += Math.abs(a * point.z[from + row]);
            sizes.z[from + row] += Math.abs(a * point.x[j]);
          });
      double slack = Vectors.maxAbs(one.slice.of(point.s));
      IntStream.range(from, from + one.rows.rows())
          .forEach(i -> sizes.z[i] += Math.abs(h[i]) + slack);
    }
    return sizes;
  }

  /** Returns what a unit of each slack is in the user's units. */
  public double[] slackUnits() {
    double[] units = new double[h.length];
    IntStream.range(0, sides.length).forEach(i -> units[i] = program.unitOf(sides[i]));
    for (int k = 0; k < cones.size(); k++) {
      ProductCone.Slice slice = cones.get(k).slice;
      slice.put(Vectors.filled(slice.cone().size(), program.coneUnits.get(k)), units);
    }
    return units;
  }

  /** Returns one multiplier for each variable's bounds and for each row. */
  double[] multipliers(Point v) {
    double[] multipliers = new double[program.lower.length];
    for (int e = 0; e < b.length; e++) {
      multipliers[equalities[e]] = v.y[e];
    }
    for (int i = 0; i < sides.length; i++) {
      multipliers[sides[i]] += signs[i] * v.z[i];
    }
    return multipliers;
  }

  /** Returns the inverse of the longest step that keeps s and z in their cones. */
  public double inverseMaxStep(Point point, Point step) {
    return Math.max(cone.inverseMaxStep(point.s, step.s), cone.inverseMaxDualStep(point.z, step.z));
  }

  /** Returns a point in the user's units, with the multipliers of rows, sets and terms. */
  public PrimalDual toUser(Point point) {
    return new UserSolution(this, point).build();
  }
}
