package org.dcadmm.core.internal.theory;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.dcadmm.api.InvalidInputException;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.linalg.DenseCholesky;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.MultifrontalLdl;
import org.dcadmm.core.internal.linalg.Spectrum;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.ImageTerm;
import org.dcadmm.core.internal.model.LocalModel;

/** Assumption 3: every term is convex. A term that is shown not to be is refused. */
public final class ConvexityCheck {
  /** Published matrices are rounded, which can leave an eigenvalue this far below zero. */
  private static final double FORGIVEN = 1e-5;

  private ConvexityCheck() {}

  /**
   * Checks one owner's terms, and returns whether all are convex by their form or declaration, and
   * not only sampled.
   */
  public static boolean require(List<Objective> terms, String owner, long seed) {
    boolean proved = true;
    for (int t = 0; t < terms.size(); t++) {
      proved &=
          require(
              terms.get(t) instanceof ImageTerm image ? image.term : terms.get(t),
              "Objective " + (t + 1) + " of " + owner,
              seed);
    }
    return proved;
  }

  private static boolean require(Objective term, String label, long seed) {
    Optional<QuadraticForm> form = term.quadratic();
    if (form.isPresent()) {
      if (!Vectors.isFinite(form.get().linear()) || !Double.isFinite(form.get().constant())) {
        throw new InvalidInputException(
            label + " has a coefficient that is not finite. Correct it.");
      }
      return requireSemidefinite(form.get().matrix(), label);
    }
    Optional<double[]> weights = term.l1Weights();
    if (weights.isPresent()) {
      if (!Arrays.stream(weights.get()).allMatch(w -> w >= 0 && Double.isFinite(w))) {
        throw notConvex(label, "an l1 weight is negative or not finite");
      }
      return true;
    }
    if (term.gradient().isEmpty() && term.prox().isEmpty() && term.rowSum().isEmpty()) {
      throw new InvalidInputException(
          label + " offers only its value (rule O2). Give it a gradient or a prox.");
    }
    if (term.conicForm().isPresent() || term.sampleLoss().isPresent()) {
      return true;
    }
    SpotCheck.of(term, label, seed);
    return term.strongConvexity().isPresent();
  }

  /** Returns false if P is too large to factorise and could only be sampled. */
  private static boolean requireSemidefinite(Matrix matrix, String label) {
    int p = matrix.rows();
    if (Vectors.maxAbs(matrix.values()) == 0) {
      return true;
    }
    if (p <= LocalModel.SMALL) {
      double[] upper = new double[p * p];
      addScaledUpper(matrix, (row, column, value) -> upper[row * p + column] += value);
      if (!new DenseCholesky(p).factor(upper)) {
        throw indefinite(matrix, label);
      }
      return true;
    }
    Matrix.Builder builder = Matrix.builder(p, p);
    addScaledUpper(matrix, builder::add);
    Matrix upper = builder.build();
    Optional<Boolean> definite =
        MultifrontalLdl.analyse(upper, p, 5_000_000 + 20L * upper.values().length)
            .map(ldl -> ldl.factor(upper.values(), p));
    if (!definite.orElseGet(() -> !hasNegativeDirection(upper))) {
      throw indefinite(matrix, label);
    }
    return definite.isPresent();
  }

  /**
   * Passes on the upper triangle of P scaled to a unit diagonal, so that a negative direction
   * cannot hide behind a variable in large units, and then the allowance for rounding.
   */
  private static void addScaledUpper(Matrix matrix, Matrices.EntryVisitor sum) {
    int p = matrix.rows();
    double largest = Vectors.maxAbs(matrix.values());
    double[] roots = new double[p];
    Arrays.setAll(roots, j -> Math.sqrt(Math.abs(matrix.get(j, j)) + 1e-24 * largest));
    double[] rowSums = new double[p];
    Matrices.forEach(
        matrix,
        (row, column, value) -> {
          double entry = value / roots[row] / roots[column];
          // Gershgorin's bound on the largest eigenvalue, if P is convex and so no entry exceeds 1.
          rowSums[row] += Math.min(1, Math.abs(entry));
          if (row <= column) {
            sum.visit(row, column, entry);
          }
        });
    double allowance = FORGIVEN * Vectors.clamp(Vectors.maxAbs(rowSums), 1, 100);
    for (int j = 0; j < p; j++) {
      sum.visit(j, j, allowance);
    }
  }

  private static InvalidInputException indefinite(Matrix matrix, String label) {
    return notConvex(label, "its matrix P has a negative eigenvalue" + smallestEigenvalue(matrix));
  }

  /** Runs power iteration on a shift of the matrix, looking for a negative Rayleigh quotient. */
  private static boolean hasNegativeDirection(Matrix upper) {
    int p = upper.rows();
    double[] sums = new double[p];
    Matrices.forEach(
        upper,
        (row, column, value) -> {
          sums[row] += Math.abs(value);
          sums[column] += Math.abs(value);
        });
    double shift = Vectors.maxAbs(sums);
    double[] v = new SplittableRandom(p).doubles(p, -1, 1).toArray();
    double[] product = new double[p];
    for (int step = 0; step < 300; step++) {
      Vectors.scale(1 / Vectors.norm(v), v);
      Arrays.setAll(product, j -> upper.rowTimes(j, v) - upper.get(j, j) * v[j]);
      upper.addTransposeTimes(v, product);
      if (Vectors.dot(v, product) < 0) {
        return true;
      }
      Vectors.addScaled(-1 / shift, product, v);
    }
    return false;
  }

  private static String smallestEigenvalue(Matrix matrix) {
    return matrix.rows() > LocalModel.SMALL
        ? ""
        : ", " + Verdicts.figure(Spectrum.eigenvalues(Matrices.dense(matrix), matrix.rows())[0]);
  }

  static InvalidInputException notConvex(String label, String why) {
    return new InvalidInputException(
        label + " is not convex: " + why + ". Only convex costs can be solved; check its signs.");
  }
}
