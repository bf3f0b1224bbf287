package org.dcadmm.core.internal.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicConstraint;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Coupling;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.graph.DiameterSearch.Bounds;
import org.dcadmm.core.internal.linalg.Vectors;

/** The problem whose answer is a candidate ray for the user's. Each agent poses its own part. */
public final class Recession {
  /** Seen from this far away, a set looks like its cone of rays, and a term like its slopes. */
  private static final double FAR = 1e15;

  private Recession() {}

  /**
   * Returns: minimise the cost's slope at infinity along d, plus ½‖d‖² in the natural metric, over
   * the directions d that no constraint blocks. The answer is a ray of descent, or else zero.
   */
  public static Subproblem of(Subproblem problem, double[] units, double stiffness) {
    int p = problem.dimension();
    Shape shape = problem.shape();
    List<Term> slopes = new ArrayList<>();
    List<Rows> rows = new ArrayList<>(problem.rows().stream().map(Recession::cone).toList());
    problem.terms().forEach(term -> addSlope(term, slopes, rows));
    for (boolean shared : new boolean[] {true, false}) {
      Matrix.Builder metric = Matrix.builder(p, p);
      IntStream.range(0, p)
          .filter(j -> (j < shape.shared()) == shared)
          .forEach(j -> metric.add(j, j, stiffness / (units[j] * units[j])));
      Form form = new Form(new QuadraticForm(metric.build(), new double[p], 0));
      slopes.add(
          new Term(form, Selection.all(p), shared ? problem.shareOfInterface() : 1, 0, shared));
    }
    List<Constraint> cones =
        problem.constraints().stream()
            .map(
                one ->
                    new Constraint(
                        one.set() instanceof ImageSet image
                            ? new ImageSet(image.name, new Cone(image.set), image.map.linear())
                            : new Cone(one.set()),
                        one.selection(),
                        one.shared(),
                        one.number()))
            .toList();
    List<Coupling> couplings =
        shape.couplings().stream()
            .map(
                one ->
                    Coupling.between(
                        one.name(),
                        atInfinity(one.size(), one::lower),
                        atInfinity(one.size(), one::upper)))
            .toList();
    return problem.with(shape.with(couplings), slopes, cones, rows);
  }

  /**
   * A term that offers too little is left out. That can spoil a candidate, but candidates are
   * verified.
   */
  private static void addSlope(Term term, List<Term> slopes, List<Rows> flat) {
    Objective f = term.objective();
    int p = f.dimension();
    Consumer<Objective> add =
        slope -> slopes.add(new Term(slope, term.selection(), term.share(), 0, term.shared()));
    Optional<QuadraticForm> form = f.quadratic();
    if (form.isPresent()) {
      add.accept(new Form(new QuadraticForm(Matrix.builder(p, p).build(), form.get().linear(), 0)));
      Matrix bend = term.quadratic().orElseThrow().matrix();
      if (Vectors.maxAbs(bend.values()) > 0) {
        flat.add(Rows.equal(bend, new double[bend.rows()]));
      }
    } else if (f.l1Weights().isPresent()) {
      add.accept(f);
    } else if (Asymptotes.of(f).isPresent()) {
      Asymptotes limits = Asymptotes.of(f).orElseThrow();
      add.accept(
          new PiecewiseLinear(
              f.sampleLoss().orElseThrow().matrix(), limits.below(), limits.above()));
    } else if (f instanceof ImageTerm image
        && f.rowSum().isEmpty()
        && image.term.prox().isPresent()) {
      add.accept(new ImageTerm(new Horizon(image.term), image.map.linear()));
    } else if (f.prox().isPresent() || f.rowSum().isPresent() || f.conicForm().isPresent()) {
      add.accept(new Horizon(f));
    }
  }

  /** Returns the form with no constant in its constraints, and a cost that has no curvature. */
  private static ConicForm atInfinity(ConicForm form) {
    int n = form.columns();
    ConicForm far = ConicForm.of(n);
    if (form.cost().isPresent()) {
      QuadraticForm cost = form.cost().get();
      far =
          far.minimising(new QuadraticForm(Matrix.builder(n, n).build(), cost.linear(), 0))
              .subjectTo(cost.matrix(), new double[n], new double[n]);
    }
    for (ConicForm.Linear block : form.rows()) {
      int m = block.lower().length;
      far =
          far.subjectTo(
              block.matrix(),
              atInfinity(m, r -> block.lower()[r]),
              atInfinity(m, r -> block.upper()[r]));
    }
    return far.subjectTo(
        form.conicConstraints().stream()
            .map(cone -> cone.with(cone.matrix(), new double[cone.offset().length]))
            .toArray(ConicConstraint[]::new));
  }

  private static Rows cone(Rows rows) {
    return Rows.between(
        rows.matrix(), atInfinity(rows.size(), rows::lower), atInfinity(rows.size(), rows::upper));
  }

  private static double[] atInfinity(int size, IntToDoubleFunction ends) {
    return IntStream.range(0, size).mapToDouble(r -> atInfinity(ends.applyAsDouble(r))).toArray();
  }

  private static double atInfinity(double end) {
    return Double.isFinite(end) ? 0 : end;
  }

  private static double[] fromAfar(double[] v) {
    return Arrays.stream(v).map(entry -> FAR * entry).toArray();
  }

  /** A term's slope at infinity. */
  private record Horizon(Objective term) implements Objective {
    @Override
    public int dimension() {
      return term.dimension();
    }

    @Override
    public double value(double[] d) {
      return term.value(fromAfar(d)) / FAR;
    }

    @Override
    public Optional<Prox> prox() {
      return term.prox()
          .map(
              prox ->
                  (v, step, z) -> {
                    PlugInCalls.prox(prox, fromAfar(v), FAR * step, z);
                    Vectors.scale(1 / FAR, z);
                  });
    }

    @Override
    public Optional<RowSum> rowSum() {
      return term.rowSum().map(HorizonRows::new);
    }

    @Override
    public Optional<ConicForm> conicForm() {
      return term.conicForm().map(Recession::atInfinity);
    }
  }

  private record HorizonRows(Objective.RowSum sum) implements Objective.RowSum {
    @Override
    public Matrix matrix() {
      return sum.matrix();
    }

    @Override
    public double value(int row, double z) {
      return sum.value(row, FAR * z) / FAR;
    }

    @Override
    public double prox(int row, double v, double step) {
      return sum.prox(row, FAR * v, FAR * step) / FAR;
    }
  }

  /** The rays of a set. */
  private record Cone(ConstraintSet set) implements ConstraintSet {
    @Override
    public int dimension() {
      return set.dimension();
    }

    @Override
    public void project(double[] v, double[] result) {
      PlugInCalls.project(set, fromAfar(v), result);
      Vectors.scale(1 / FAR, result);
    }

    @Override
    public Optional<Bounds> bounds() {
      return set.bounds().map(ConeBounds::new);
    }

    @Override
    public Optional<ConicForm> conicForm() {
      return set.conicForm().map(Recession::atInfinity);
    }
  }

  private record ConeBounds(ConstraintSet.Bounds box) implements ConstraintSet.Bounds {
    @Override
    public double lower(int variable) {
      return atInfinity(box.lower(variable));
    }

    @Override
    public double upper(int variable) {
      return atInfinity(box.upper(variable));
    }
  }

  /** A quadratic form as an objective. */
  private record Form(QuadraticForm form) implements Objective {
    @Override
    public int dimension() {
      return form.matrix().rows();
    }

    @Override
    public double value(double[] x) {
      double[] product = new double[x.length];
      form.matrix().times(x, product);
      return Vectors.dot(product, x) / 2 + Vectors.dot(form.linear(), x);
    }

    @Override
    public Optional<QuadraticForm> quadratic() {
      return Optional.of(form);
    }
  }
}
