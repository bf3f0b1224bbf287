package org.dcadmm.core.internal.conic;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.CentredLoss;
import org.dcadmm.core.internal.model.Selection;
import org.dcadmm.core.internal.model.SmoothCost;
import org.dcadmm.core.internal.model.Term;

/** The Hessians of a conic program's terms that are not quadratic. */
public final class CurvedTerms {
  private final ConicProgram program;
  private final List<SmoothCost> costs = new ArrayList<>();

  private final List<Factored> factored = new ArrayList<>();
  private Matrix explicit;

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Factored(Selection variables, Matrix samples, double[] curvatures) {}

  public CurvedTerms(ConicProgram program) {
    this.program = program;
    explicit = Matrix.builder(program.size, program.size).build();
    for (Term term : program.curved) {
      SmoothCost cost = new SmoothCost(term.selection().size());
      cost.add(new Term(term.objective(), Selection.all(term.selection().size()), 1, 0, false));
      costs.add(cost);
    }
  }

  /**
   * Returns their diagonal at their centres, or else at a point inside their domain, in the user's
   * units.
   */
  double[] diagonal() {
    double[] sum = new double[program.size];
    double[] point = program.problem.inside(new double[program.problem.dimension()]);
    for (int t = 0; t < costs.size(); t++) {
      Selection own = program.curved.get(t).selection();
      Optional<CentredLoss> centred = CentredLoss.of(program.curved.get(t).objective());
      if (centred.isPresent() || Double.isFinite(program.curved.get(t).value(point))) {
        double[] diagonal =
            centred.isPresent()
                ? centred.get().diagonal()
                : costs.get(t).diagonal(own.gather(point));
        own.forEach((k, j) -> sum[j] += diagonal[k]);
      }
    }
    return sum;
  }

  /** Visits the places of their entries, both triangles, with a value that is not zero. */
  public void pattern(Matrices.EntryVisitor visitor) {
    for (Term term : program.curved) {
      if (!Capabilities.isSeparable(term.objective())) {
        term.selection()
            .forEach((k, i) -> term.selection().forEach((l, j) -> visitor.visit(i, j, 1)));
      }
    }
  }

  /** Takes their sum at x. A loss whose data are smaller than its Hessian stays as AᵀDA. */
  public void linearise(double[] x) {
    Matrix.Builder sum = Matrix.builder(program.size, program.size);
    double[] point = program.toUser(x);
    double[] units = program.units;
    factored.clear();
    for (int t = 0; t < costs.size(); t++) {
      Term term = program.curved.get(t);
      Selection own = term.selection();
      Optional<Objective.SampleLoss> wide =
          term.objective()
              .sampleLoss()
              .filter(loss -> loss.matrix().values().length < own.size() * (own.size() / 2.0));
      if (Capabilities.isSeparable(term.objective())) {
        double[] diagonal = costs.get(t).diagonal(own.gather(point));
        own.forEach((k, j) -> sum.add(j, j, diagonal[k] * units[j] * units[j]));
      } else if (wide.isPresent()) {
        Matrix a = wide.get().matrix();
        double[] curvatures = new double[a.rows()];
        wide.get().evaluate(Matrices.times(a, own.gather(point)), new double[a.rows()], curvatures);
        factored.add(new Factored(own, a, curvatures));
      } else {
        double[] dense = costs.get(t).hessian(own.gather(point));
        own.forEach(
            (k, i) ->
                own.forEach(
                    (l, j) -> sum.add(i, j, dense[k * own.size() + l] * units[i] * units[j])));
      }
    }
    explicit = sum.build();
  }

  /** Returns Hv, in the program's units. */
  public double[] times(double[] v) {
    return apply(v, Matrices::times, Matrices::transposeTimes);
  }

  /** Returns a bound on |H|·|v|. */
  public double[] termSizes(double[] v) {
    return apply(
        v,
        Matrices::termSizes,
        (a, y) -> {
          double[] sizes = new double[a.columns()];
          Matrices.forEach(a, (row, j, entry) -> sizes[j] += Math.abs(entry * y[row]));
          return sizes;
        });
  }

  /** Visits the entries of H, in both triangles. */
  public void forEach(Matrices.EntryVisitor visitor) {
    Matrices.forEach(explicit, visitor);
    double[] units = program.units;
    for (Factored one : factored) {
      int p = one.variables.size();
      double[] dense = new double[p * p];
      Kernels.gram(one.samples, one.curvatures, dense);
      one.variables.forEach(
          (k, i) ->
              one.variables.forEach(
                  (l, j) -> visitor.visit(i, j, dense[k * p + l] * units[i] * units[j])));
    }
  }

  private double[] apply(
      double[] v,
      BiFunction<Matrix, double[], double[]> times,
      BiFunction<Matrix, double[], double[]> transposeTimes) {
    double[] sum = times.apply(explicit, v);
    for (Factored one : factored) {
      double[] z = times.apply(one.samples, one.variables.gather(program.toUser(v)));
      double[] back =
          transposeTimes.apply(one.samples, Vectors.of(z.length, r -> one.curvatures[r] * z[r]));
      one.variables.forEach((k, j) -> sum[j] += back[k] * program.units[j]);
    }
    return sum;
  }
}
