package org.dcadmm.core.internal.newton;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Subproblem;

/**
 * A conic program's bounds, rows and cones as Ex = b and Gx + s = h, with s in a product of cones.
 * Each finite end of an interval is one inequality, and the cones' rows come after those.
 */
final class Constraints {
  final ConicProgram program;

  /** The variable or, counting on from those, the row of each equality and of each inequality. */
  final int[] equalities;

  final int[] sides;

  /** +1 for an upper end, and −1 for a lower one. */
  final double[] signs;

  final double[] b;
  final double[] h;
  final List<SecondOrderCone> cones = new ArrayList<>();

  /** The cones' rows of G, with the sign reversed. */
  private final Matrix coneRows;

  Constraints(ConicProgram program) {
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
    int next = sides.length;
    for (ConicProgram.SecondOrderConstraint cone : program.cones) {
      cones.add(new SecondOrderCone(cone.matrix(), next));
      ends.add(cone.offset());
      next += cone.offset().length;
    }
    h = Vectors.joined(ends.toArray(double[][]::new));
    coneRows =
        Matrices.stacked(
            program.size,
            program.cones.stream().map(ConicProgram.SecondOrderConstraint::matrix).toList());
  }

  KktVector newVector() {
    return new KktVector(program.size, b.length, program.couplingEnds.length, h.length);
  }

  /** Returns the constraints' right-hand sides, as a residual at zero. */
  KktVector ends() {
    KktVector ends = newVector();
    Vectors.copy(b, ends.y);
    Vectors.copy(h, ends.z);
    Vectors.copy(program.couplingEnds, ends.prices);
    return ends;
  }

  /** Returns the number of complementary pairs. */
  int degree() {
    return sides.length + cones.size();
  }

  /** Subtracts the constraints' part of the KKT matrix, times a vector, from a residual. */
  void subtractProduct(KktVector v, KktVector residual) {
    double[] values = Vectors.joined(v.x, Matrices.times(program.rows, v.x));
    for (int e = 0; e < b.length; e++) {
      residual.y[e] -= values[equalities[e]];
    }
    for (int i = 0; i < sides.length; i++) {
      residual.z[i] -= signs[i] * values[sides[i]];
    }
    for (int i = sides.length; i < h.length; i++) {
      residual.z[i] += coneRows.rowTimes(i - sides.length, v.x);
      coneRows.addRow(i - sides.length, v.z[i], residual.x);
    }
    Vectors.addScaled(-1, v.s, residual.z);
    double[] forces = multipliers(v);
    for (int c = 0; c < forces.length; c++) {
      if (c < program.size) {
        residual.x[c] -= forces[c];
      } else {
        program.rows.addRow(c - program.size, -forces[c], residual.x);
      }
    }
    for (int r = 0; r < v.prices.length; r++) {
      residual.prices[r] -= program.couplings.rowTimes(r, v.x);
      program.couplings.addRow(r, -v.prices[r], residual.x);
    }
  }

  /** Returns the size of the constraints' terms in each entry of the residual at a point. */
  KktVector termSizes(KktVector point) {
    KktVector sizes = newVector();
    double[] values = Vectors.joined(point.x, Matrices.termSizes(program.rows, point.x));
    double[] forces = new double[values.length];
    for (int e = 0; e < b.length; e++) {
      sizes.y[e] = Math.abs(values[equalities[e]]) + Math.abs(b[e]);
      forces[equalities[e]] += Math.abs(point.y[e]);
    }
    for (int i = 0; i < sides.length; i++) {
      sizes.z[i] = Math.abs(values[sides[i]]) + Math.abs(h[i]);
      forces[sides[i]] += point.z[i];
    }
    System.arraycopy(forces, 0, sizes.x, 0, sizes.x.length);
    Matrices.forEach(
        program.rows, (row, j, a) -> sizes.x[j] += Math.abs(a) * forces[program.size + row]);
    Matrices.forEach(
        program.couplings,
        (row, j, a) -> {
          sizes.x[j] += Math.abs(a * point.prices[row]);
          sizes.prices[row] += Math.abs(a * point.x[j]);
        });
    Matrices.forEach(
        coneRows,
        (row, j, a) -> {
          sizes.x[j] += Math.abs(a * point.z[sides.length + row]);
          sizes.z[sides.length + row] += Math.abs(a * point.x[j]);
        });
    cones.forEach(
        cone ->
            IntStream.range(cone.from, cone.to)
                .forEach(i -> sizes.z[i] += Math.abs(h[i]) + point.s[cone.from]));
    return sizes;
  }

  /** Returns one multiplier for each variable's bounds and for each row. */
  double[] multipliers(KktVector v) {
    double[] forces = new double[program.lower.length];
    for (int e = 0; e < b.length; e++) {
      forces[equalities[e]] = v.y[e];
    }
    for (int i = 0; i < sides.length; i++) {
      forces[sides[i]] += signs[i] * v.z[i];
    }
    return forces;
  }

  /** Returns a cone's rows of G times x. */
  double[] coneProduct(SecondOrderCone cone, double[] x) {
    return IntStream.range(cone.from, cone.to)
        .mapToDouble(i -> -coneRows.rowTimes(i - sides.length, x))
        .toArray();
  }

  /** Adds the transpose of a cone's rows of G, times a vector, to a sum. */
  void addConeTranspose(SecondOrderCone cone, double[] v, double[] sum) {
    IntStream.range(0, v.length)
        .forEach(i -> coneRows.addRow(cone.from + i - sides.length, -v[i], sum));
  }

  /** Returns the products of slacks and multipliers, in the cones' present scaling. */
  double[] products(double[] s, double[] z) {
    double[] products = new double[h.length];
    for (int i = 0; i < sides.length; i++) {
      products[i] = s[i] * z[i];
    }
    cones.forEach(cone -> cone.put(cone.product(s, z), products));
    return products;
  }

  /** Adds a multiple of the cones' identity element to a vector. */
  void addIdentity(double factor, double[] v) {
    for (int i = 0; i < sides.length; i++) {
      v[i] += factor;
    }
    cones.forEach(cone -> v[cone.from] += factor);
  }

  /**
   * Returns the inverse of the longest step that keeps the slacks and multipliers in their cones.
   */
  double inverseReach(KktVector point, KktVector step) {
    double most = 0;
    for (int i = 0; i < sides.length; i++) {
      most = Math.max(most, Math.max(-step.s[i] / point.s[i], -step.z[i] / point.z[i]));
    }
    for (SecondOrderCone cone : cones) {
      most =
          Math.max(
              most,
              Math.max(cone.inverseReach(point.s, step.s), cone.inverseReach(point.z, step.z)));
    }
    return most;
  }

  /**
   * Returns a point in the user's units, with its multipliers as those of rows and normals to sets.
   */
  PrimalDual toUser(KktVector point) {
    Subproblem problem = program.problem;
    PrimalDual solution = PrimalDual.at(problem, program.toUser(point.x));
    double[] forces = multipliers(point);
    double[][] normals = new double[problem.constraints().size()][program.size];
    Arrays.setAll(solution.rows(), r -> forces[program.size + r] / program.rowUnits[r]);
    Arrays.setAll(solution.couplings(), r -> point.prices[r] / program.couplingUnits[r]);
    Matrices.EntryVisitor add =
        (c, source, force) -> {
          if (source != ConicProgram.NO_SET && c < program.size) {
            normals[source][c] += force;
          } else if (source != ConicProgram.NO_SET) {
            program.rows.addRow(c - program.size, force, normals[source]);
          }
        };
    IntStream.range(0, b.length)
        .forEach(
            e ->
                add.visit(
                    equalities[e],
                    (point.y[e] > 0 ? program.upperSource : program.lowerSource)[equalities[e]],
                    point.y[e]));
    IntStream.range(0, sides.length)
        .forEach(
            i ->
                add.visit(
                    sides[i],
                    (signs[i] > 0 ? program.upperSource : program.lowerSource)[sides[i]],
                    signs[i] * point.z[i]));
    for (int k = 0; k < cones.size(); k++) {
      if (program.cones.get(k).source() != ConicProgram.NO_SET) {
        addConeTranspose(
            cones.get(k), cones.get(k).part(point.z), normals[program.cones.get(k).source()]);
      }
    }
    for (int c = 0; c < normals.length; c++) {
      double[] normal = normals[c];
      Arrays.setAll(solution.sets()[c], j -> normal[j] / program.units[j]);
    }
    return solution;
  }
}
