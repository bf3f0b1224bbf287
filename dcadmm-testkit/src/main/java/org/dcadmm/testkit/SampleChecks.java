package org.dcadmm.testkit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;

/** O6 for the forms in which f is a smooth function of Ax. */
final class SampleChecks {
  private static final int MOST_COLUMNS = 200;

  private final ObjectiveProbe f;

  SampleChecks(ObjectiveProbe f) {
    this.f = f;
  }

  /** The slopes give the gradient, and the curvatures are their derivatives. */
  void matchSampleLoss(Objective.SampleLoss loss) {
    Matrix a = loss.matrix();
    ValueChecks values = new ValueChecks(f);
    values.requireColumns("the sample loss", a.columns());
    f.rule.require(
        f.objective.gradient().isPresent(),
        "a sample loss is offered without a gradient; offer Aᵀ times its slopes as gradient()");
    values.match("the sample loss", x -> new double[] {f.sampleLoss(x).value});
    for (int trial = 0; trial < Sampler.TRIALS; trial++) {
      double[] x = f.inside(f.sampler.genericPoint());
      if (f.isInside(x)) {
        ObjectiveProbe.RowDerivatives rows = f.sampleLoss(x);
        requireGradient(a, x, rows.slopes);
        int j = f.sampler.index(f.dimension);
        double[] rates = new double[a.rows()];
        Arrays.setAll(rates, r -> rows.curvatures[r] * a.get(r, j));
        new DerivativeChecks(f)
            .requireRates(
                "the sample loss's curvature times A", x, j, rates, y -> f.sampleLoss(y).slopes);
      }
    }
  }

  private void requireGradient(Matrix a, double[] x, double[] slopes) {
    double[] sum = new double[x.length];
    a.addTransposeTimes(slopes, sum);
    double[] gradient = f.gradient(x);
    double slack =
        100 * ObjectiveProbe.ROUNDING * Vectors.norm(a.values()) * Vectors.norm(slopes)
            + f.rounding() / f.sampler.scale();
    f.rule.require(
        Vectors.distance(sum, gradient) <= slack,
        "at {} the gradient is {}, but Aᵀ times the sample loss's slopes is {}",
        x,
        gradient,
        sum);
  }

  /** A function of Ax is constant along the null space of A. */
  void matchSamples(Matrix a) {
    new ValueChecks(f).requireColumns("the matrix of samples", a.columns());
    if (f.dimension > MOST_COLUMNS) {
      return;
    }
    List<double[]> basis = rowSpace(a);
    for (int trial = 0; trial < Sampler.TRIALS && basis.size() < f.dimension; trial++) {
      double[] x = f.inside(f.sampler.point());
      double[] y = Vectors.along(x, f.sampler.scale(), across(basis, f.sampler.direction()));
      if (f.isInside(x) && f.isInside(y)) {
        f.rule.require(
            Math.abs(f.value(x) - f.value(y)) <= 1e6 * f.rounding(f.value(x)),
            "Ax is the same at {} and {}, but the values are {} and {}; offer samples() only for a function of Ax, and make any penalty a term of its own",
            x,
            y,
            f.value(x),
            f.value(y));
      }
    }
  }

  private static List<double[]> rowSpace(Matrix a) {
    List<double[]> basis = new ArrayList<>();
    for (int r = 0; r < a.rows() && basis.size() < a.columns(); r++) {
      double[] row = new double[a.columns()];
      a.addRow(r, 1, row);
      double[] rest = across(basis, across(basis, row));
      if (Vectors.norm(rest) > 1e-14 * Vectors.norm(row)) {
        basis.add(Vectors.unit(rest));
      }
    }
    return basis;
  }

  /** Returns the part of x that is orthogonal to an orthonormal basis. */
  private static double[] across(List<double[]> basis, double[] x) {
    double[] rest = x;
    for (double[] u : basis) {
      rest = Vectors.along(rest, -Vectors.dot(u, rest), u);
    }
    return rest;
  }
}
