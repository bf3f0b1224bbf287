package org.dcadmm.core.internal.verify;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.conic.Scales;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.CentredLoss;
import org.dcadmm.core.internal.model.PrimalDual;
import org.dcadmm.core.internal.model.Proximable;
import org.dcadmm.core.internal.model.SmoothCost;
import org.dcadmm.core.internal.model.Subgradient;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.model.Term;
import org.jspecify.annotations.Nullable;

/**
 * What one agent's cost adds to the optimality conditions at a candidate: an ε-subgradient of each
 * term but the l1 ones, and sizes that do not grow along a direction in which the cost is flat.
 */
final class CostTerms {
  /** So many Newton steps along an exponential tail, its slope underflows. */
  private static final double END_OF_TAIL = 800;

  final double[] gradient;

  /** The size of the terms in each entry of the gradient, and that entry's rounding error. */
  final double[] size;

  final double[] rounding;

  /** The Hessian's diagonal, and the l1 weights. */
  final double[] curvature;

  final double[] l1;

  /** How far each variable is outside the domain of a term. */
  final double[] outside;

  final Scalar value = new Scalar();

  /** The sum of the terms' ε. */
  final Scalar gap = new Scalar();

  /** xᵀHx, and the size of the terms in the gradient's product with x. */
  final Scalar bending = new Scalar();

  final Scalar productSize = new Scalar();

  /** The samples of losses that are not quadratic, and the size of the losses that lost a tail. */
  final Scalar samples = new Scalar();

  final Scalar tails = new Scalar();

  /** The terms that may have a linear part. */
  final Scalar linearTerms = new Scalar();

  /** The worst relative dual residual of an auxiliary variable. */
  double auxiliaryResidual;

  /** How much more than once the shared terms are counted. */
  private final Scalar excessShare = new Scalar();

  private final Subproblem problem;
  private final Scales scales;
  private final double[] x;
  private final double share;
  private final double negligibleLoss;

  CostTerms(
      Subproblem problem,
      Scales scales,
      PrimalDual candidate,
      double share,
      double negligibleLoss) {
    this.problem = problem;
    this.scales = scales;
    this.share = share;
    this.negligibleLoss = negligibleLoss;
    x = candidate.x();
    gradient = new double[x.length];
    size = new double[x.length];
    rounding = new double[x.length];
    curvature = new double[x.length];
    l1 = new double[x.length];
    outside = new double[x.length];
    for (int t = 0; t < problem.terms().size(); t++) {
      add(problem.terms().get(t), scales.isFit() ? null : candidate.terms().get(t));
    }
    IntStream.range(0, x.length).forEach(j -> productSize.add(size[j] * Math.abs(x[j])));
  }

  void offer(int shared, Payload payload) {
    Stream.of(size, rounding, curvature, l1).forEach(terms -> payload.sum(terms, shared));
    payload.sum(value, gap, bending, productSize, samples, tails, linearTerms, excessShare);
  }

  /** Returns whether the agents' shares of the shared terms add up to one. */
  boolean countsOnce() {
    return Math.abs(excessShare.get()) < 0.5 / problem.shape().agents();
  }

  private void add(Term term, @Nullable Subgradient given) {
    Objective f = term.objective();
    Subgradient.Form form = given == null ? null : given.form();
    double[] values = given == null ? new double[0] : given.values();
    int p = term.selection().size();
    if (f.l1Weights().isPresent() && f.quadratic().isEmpty()) {
      double[] weights = Vectors.times(term.share(), f.l1Weights().get());
      addTo(l1, term, weights);
      addTo(size, term, weights);
      value.add(term.value(x));
    } else if (form == Subgradient.Form.CONIC && f.conicForm().isPresent()) {
      addConic(term, values);
    } else if (form == Subgradient.Form.ROWS
        && f.rowSum().filter(sum -> sum.matrix().rows() == values.length).isPresent()) {
      addRowSum(term, values);
    } else if (form == Subgradient.Form.VECTOR
        && term.proximable().filter(part -> part.map().rows() == values.length).isPresent()) {
      addProximal(term, values);
    } else if (f.sampleLoss().isPresent()
        || f.quadratic().isPresent()
        || f.gradient().isPresent()) {
      addSmooth(term);
      if (form == Subgradient.Form.DOMAIN && values.length == p) {
        f.domain().ifPresent(box -> addDomain(term, box, values));
      }
    } else if (f.rowSum().isPresent()) {
      addRowSum(term, new double[f.rowSum().get().matrix().rows()]);
    } else {
      addProximal(term, new double[term.proximable().orElseThrow().map().rows()]);
    }
  }

  private void addSmooth(Term term) {
    Objective f = term.objective();
    if (f.sampleLoss().isPresent() && f.gradient().isPresent()) {
      addSamples(term, f.sampleLoss().get());
    } else if (f.quadratic().isPresent()) {
      addQuadratic(term, f.quadratic().get());
    } else {
      addDifferentiable(term);
    }
  }

  private void addQuadratic(Term term, QuadraticForm form) {
    double[] point = term.selection().gather(x);
    double[] linear = form.linear();
    double[] product = Matrices.times(form.matrix(), point);
    double[] terms = Matrices.termSizes(form.matrix(), point);
    double weight = term.share();
    term.selection()
        .forEach(
            (k, j) -> {
              gradient[j] += weight * (product[k] + linear[k]);
              size[j] += weight * (Math.abs(product[k]) + Math.abs(linear[k]));
              rounding[j] += weight * Vectors.ROUNDOFF * terms[k];
              curvature[j] += weight * Math.max(0, form.matrix().get(k, k));
            });
    bending.add(weight * Vectors.dot(point, product));
    value.add(term.value(x));
    linearTerms.add(Vectors.maxAbs(linear) > 0 ? 1 : 0);
  }

  private void addSamples(Term term, Objective.SampleLoss loss) {
    Matrix a = loss.matrix();
    double[] point = term.selection().gather(x);
    double[] z = new double[a.rows()];
    double[] slopes = new double[z.length];
    double[] curvatures = new double[z.length];
    Kernels.times(a, point, z);
    double here = loss.evaluate(z, slopes, curvatures);
    value.add(term.share() * (here - term.constant()));
    if (!Double.isFinite(here)) {
      return;
    }
    boolean quadratic = term.objective().quadratic().isPresent() || loss instanceof CentredLoss;
    if (!quadratic) {
      samples.add(term.share() * z.length);
      if (negligibleLoss > 0) {
        dropTails(term, loss, z, here, slopes, curvatures);
      }
    }
    double[][] sums = new double[4][point.length];
    double[] entries = a.values();
    for (int r = 0; r < z.length; r++) {
      int from = a.rowStart(r);
      int to = a.rowStart(r + 1);
      double terms = 0;
      for (int k = from; k < to; k++) {
        terms += Math.abs(entries[k] * point[a.column(r, k)]);
      }
      double extent =
          quadratic
              ? Math.abs(z[r])
              : Math.min(Math.abs(z[r]), Math.abs(z[r] - loss.centre(r)) + 1);
      double slopeSize = Math.abs(slopes[r]) + curvatures[r] * extent;
      double slopeError = Vectors.ROUNDOFF * curvatures[r] * terms;
      for (int k = from; k < to; k++) {
        int j = a.column(r, k);
        sums[0][j] += entries[k] * slopes[r];
        sums[1][j] += Math.abs(entries[k]) * slopeSize;
        sums[2][j] += Math.abs(entries[k]) * slopeError;
        sums[3][j] += entries[k] * entries[k] * curvatures[r];
      }
      bending.add(term.share() * curvatures[r] * extent * extent);
    }
    double[][] totals = {gradient, size, rounding, curvature};
    IntStream.range(0, sums.length)
        .forEach(k -> addTo(totals[k], term, Vectors.times(term.share(), sums[k])));
  }

  /**
   * Where no point attains the infimum, the gradient is as large as its terms at every point. So a
   * sample with next to no loss left takes the slope at the end of its tail, if that is zero. Any
   * tangent is a lower bound, and the loss that is left counts in the gap.
   */
  private void dropTails(
      Term term,
      Objective.SampleLoss loss,
      double[] z,
      double here,
      double[] slopes,
      double[] curvatures) {
    double[] far =
        Vectors.of(
            z.length,
            r ->
                curvatures[r] > 0 && slopes[r] / curvatures[r] * slopes[r] <= negligibleLoss
                    ? z[r] - END_OF_TAIL * slopes[r] / curvatures[r]
                    : z[r]);
    double[] farSlopes = new double[z.length];
    double[] unused = new double[z.length];
    if (!Double.isFinite(loss.evaluate(far, farSlopes, unused))) {
      return;
    }
    Arrays.setAll(far, r -> farSlopes[r] == 0 ? far[r] : z[r]);
    if (!Arrays.equals(far, z)) {
      gap.add(term.share() * Math.abs(here - loss.evaluate(far, slopes, curvatures)));
      double atCentres = loss.evaluate(Vectors.of(z.length, loss::centre), farSlopes, unused);
      tails.add(term.share() * Math.min(Math.abs(atCentres), z.length));
    }
  }

  /** A lone gradient is near zero at an optimum and tells no size, so its change along x counts. */
  private void addDifferentiable(Term term) {
    SmoothCost smooth = new SmoothCost(x.length);
    smooth.add(term);
    double[] slope = new double[x.length];
    double[] terms = new double[x.length];
    double here = smooth.evaluate(x, slope) - term.share() * term.constant();
    value.add(here);
    linearTerms.add(1);
    if (!Double.isFinite(here)) {
      return;
    }
    smooth.gradientAndSize(x, slope, terms);
    double[] diagonal = smooth.diagonal(x);
    double atOrigin = Math.abs(term.value(new double[x.length]));
    double level = atOrigin < Math.abs(here) ? atOrigin : Math.abs(here);
    for (int j = 0; j < x.length; j++) {
      gradient[j] += slope[j];
      size[j] += terms[j] + share * share * Math.sqrt(level * diagonal[j]);
      curvature[j] += diagonal[j];
      bending.add(
          Math.min(terms[j] - Math.abs(slope[j]), diagonal[j] * Math.abs(x[j])) * Math.abs(x[j]));
    }
  }

  private void addDomain(Term term, ConstraintSet.Bounds box, double[] given) {
    term.selection()
        .forEach(
            (k, j) -> {
              double normal = ConstraintTerms.admissible(given[k], box.lower(k), box.upper(k));
              gradient[j] += normal;
              gap.add(
                  normal == 0
                      ? 0
                      : Math.abs(normal * (x[j] - (normal > 0 ? box.upper(k) : box.lower(k)))));
            });
  }

  private void addConic(Term term, double[] solution) {
    double[] point = term.selection().gather(x);
    value.add(term.value(x));
    addKinks(term);
    boolean holds = !term.shared() || solution.length > 0;
    excessShare.add(term.shared() ? (holds ? 1 : 0) - term.share() : 0);
    if (holds) {
      ConicBound bound =
          new ConicBound(term.objective().conicForm().orElseThrow(), point, solution, share);
      addTo(gradient, term, bound.gradient);
      addTo(size, term, bound.size);
      gap.add(Math.abs(term.objective().value(point) - bound.value) + bound.doubt);
      auxiliaryResidual = Math.max(auxiliaryResidual, bound.residual);
    }
  }

  private void addProximal(Term term, double[] given) {
    Proximable part = term.proximable().orElseThrow();
    double[] point = Matrices.times(part.map(), x);
    double[] norms = Matrices.termSizes(part.map(), scales.units());
    double[] slopes = new double[point.length];
    double[] inside =
        addPair(
            (v, step, z) -> part.prox().apply(v, step * term.share(), z),
            z -> term.share() * part.value().applyAsDouble(z),
            part.origin(),
            point,
            given,
            Vectors.norm(point) + scales.shortest() * Vectors.norm(norms),
            addKinks(term),
            subgradient -> Vectors.copy(subgradient, slopes));
    addImage(
        term,
        part.map(),
        slopes,
        Vectors.of(point.length, r -> Vectors.ratio(Math.abs(point[r] - inside[r]), norms[r])));
  }

  /** Adds a subgradient in an image, whose entries are so many units outside the domain. */
  private void addImage(Term term, Matrix map, double[] slopes, double[] beyond) {
    Matrices.forEach(
        map,
        (row, j, entry) -> {
          gradient[j] += entry * slopes[row];
          size[j] += Math.abs(entry * slopes[row]);
          outside[j] = Math.max(outside[j], beyond[row] * scales.units()[j]);
        });
    value.add(-term.share() * term.constant());
  }

  private void addRowSum(Term term, double[] given) {
    Objective.RowSum loss = term.objective().rowSum().orElseThrow();
    Matrix a = term.selection().columns(loss.matrix());
    double[] terms = Matrices.termSizes(a, x);
    double[] norms = Matrices.termSizes(a, scales.units());
    double[] slopes = new double[given.length];
    double[] beyond = new double[given.length];
    double slope = Vectors.maxAbs(given);
    for (int r = 0; r < slopes.length; r++) {
      int row = r;
      double[] point = {a.rowTimes(r, x)};
      double[] inside =
          addPair(
              (v, step, z) -> z[0] = loss.prox(row, v[0], step * term.share()),
              z -> term.share() * loss.value(row, z[0]),
              new double[1],
              point,
              new double[] {given[r]},
              terms[r] + scales.shortest() * norms[r],
              slope,
              subgradient -> slopes[row] = subgradient[0]);
      beyond[r] = Vectors.ratio(Math.abs(point[0] - inside[0]), norms[r]);
    }
    addKinks(term);
    addImage(term, a, slopes, beyond);
  }

  /**
   * Adds the value and the gap of a function with a prox, and hands on its subgradient. Just
   * outside its domain it counts at a point inside, which is returned.
   */
  private double[] addPair(
      Objective.Prox prox,
      ToDoubleFunction<double[]> function,
      double[] origin,
      double[] point,
      double[] given,
      double length,
      double slope,
      Consumer<double[]> subgradient) {
    double[] inside = point.clone();
    if (!Double.isFinite(function.applyAsDouble(point))) {
      prox.apply(point, Vectors.ROUNDOFF * length / (Vectors.norm(given) + 1), inside);
    }
    ProxPair pair = ProxPair.near(prox, function, origin, inside, given, length, slope);
    value.add(function.applyAsDouble(inside));
    gap.add(
        pair.gap() + Math.abs(Vectors.dot(pair.subgradient(), Vectors.difference(point, inside))));
    subgradient.accept(pair.subgradient());
    return inside;
  }

  /**
   * A subgradient may be zero at a kink, so the size of the others there counts too. This finds it
   * from a second difference, and returns it.
   */
  private double addKinks(Term term) {
    double[] units = scales.units();
    double length = Math.min(scales.longest(), Vectors.maxAbsIn(units, x) + scales.shortest());
    SplittableRandom directions = new SplittableRandom(term.selection().size());
    double[] step = new double[x.length];
    term.selection()
        .forEach((k, j) -> step[j] = share * length * units[j] * directions.nextDouble(-1, 1));
    double rise =
        term.value(Vectors.difference(x, step))
            + term.value(Vectors.difference(x, Vectors.times(-1, step)))
            - 2 * term.value(x);
    double slope =
        Double.isFinite(rise) && rise > 0 ? rise / (share * length * term.selection().size()) : 0;
    term.selection().forEach((k, j) -> size[j] += slope / units[j]);
    return slope / Vectors.maxAbs(units);
  }

  private static void addTo(double[] sum, Term term, double[] part) {
    term.selection().forEach((k, j) -> sum[j] += part[k]);
  }
}
