package org.dcadmm.core.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.comm.Scalar;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.model.Selection;
import org.dcadmm.core.internal.model.Separable;
import org.dcadmm.core.internal.model.SmoothCost;
import org.dcadmm.core.internal.model.Subproblem;
import org.dcadmm.core.internal.model.Term;
import org.dcadmm.core.internal.theory.Observations;

/** One agent's part in proximal Newton: the value and the derivatives of its smooth cost. */
final class FitAgent {
  /** Rows are moved to a basis in blocks of about this many entries. */
  private static final int BLOCK = 1 << 16;

  final Subproblem problem;
  final Observations observations = new Observations();

  /** The shared terms in one variable each and, once they are summed, all agents' l1 terms. */
  final Separable separable;

  final Scalar cost = new Scalar();
  final Scalar samples = new Scalar();

  /** The number of losses whose last column is not all ones. */
  final Scalar withoutIntercept = new Scalar();

  /** The number of losses whose Hessian came from a subsample. */
  final Scalar subsampled = new Scalar();

  final Scalar stopRequests = new Scalar();
  final double[] gradient;

  /** The upper triangle of the Hessian on the working set, packed by rows. */
  double[] hessian = {};

  /** The Hessian's diagonal, when it was last summed. */
  double[] diagonal = {};

  private final int p;
  private final List<Term> losses = new ArrayList<>();
  private final SmoothCost rest;
  private final double[] ownSlopes;
  private double constant;

  FitAgent(Subproblem problem) {
    this.problem = problem;
    p = problem.dimension();
    separable = new Separable(p);
    rest = new SmoothCost(p);
    gradient = new double[p];

    ownSlopes = new double[p];
    problem.terms().forEach(this::add);
    for (int c = 0; c < problem.constraints().size(); c++) {
      ConstraintSet.Bounds box = problem.constraints().get(c).set().bounds().orElseThrow();
      for (int j = 0; j < p; j++) {
        separable.narrow(j, box.lower(j), box.upper(j), c);
      }
    }
  }

  /** Offers what is summed only once. */
  void offerConstants(boolean withSlopes, Payload payload) {
    payload.sum(ownSlopes, withSlopes ? p : 0);
  }

  void acceptConstants() {
    IntStream.range(0, p)
        .filter(j -> ownSlopes[j] > 0)
        .forEach(j -> separable.addSlope(j, ownSlopes[j]));
  }

  /** Offers the smooth cost and its gradient. The cost is +∞ if it overflows. */
  void offerGradient(double[] x, double stopRequest, Payload payload) {
    cost.set(evaluate(x, gradient));
    if (!Double.isFinite(cost.get())) {
      Arrays.fill(gradient, 0);
    }
    stopRequests.set(stopRequest);
    payload.sum(cost, stopRequests).sum(gradient);
  }

  /** Returns the smooth cost at each of some points. */
  double[] values(List<double[]> points) {
    return points.stream().mapToDouble(x -> evaluate(x, new double[p])).toArray();
  }

  /** Offers the number of samples, or of those that have any weight. */
  void offerSamples(boolean byWeight, Payload payload) {
    samples.set(0);
    for (Term term : losses) {
      Objective.SampleLoss loss = term.objective().sampleLoss().orElseThrow();
      samples.set(samples.get() + (byWeight ? weighted(loss) : loss.matrix().rows()));
    }
    withoutIntercept.set(
        byWeight ? (double) losses.stream().filter(term -> !endsInOnes(term)).count() : 1);
    payload.sum(samples, withoutIntercept);
  }

  private static int weighted(Objective.SampleLoss loss) {
    int count = 0;
    for (double curvature : curvatures(loss, new double[loss.matrix().rows()])) {
      count += curvature > 0 ? 1 : 0;
    }
    return count;
  }

  private static boolean endsInOnes(Term term) {
    Matrix data = term.objective().sampleLoss().orElseThrow().matrix();
    return term.selection().isIdentity()
        && IntStream.range(0, data.rows()).allMatch(r -> data.get(r, data.columns() - 1) == 1);
  }

  /** Offers the Hessian on some variables, in a basis if one is given. */
  void offerHessian(
      double[] x, int[] working, double[][] basis, boolean maySubsample, Payload payload) {
    int w = working.length;
    subsampled.set(0);
    hessian = new double[w * (w + 1) / 2];
    if (Double.isFinite(cost.get())) {
      for (Term term : losses) {
        if (w == p
            && basis.length == 0
            && term.selection().isIdentity()
            && term.objective().hessian().isPresent()) {
          add(term.share(), fullHessian(term.objective(), x, maySubsample), w);
        } else {
          addSamples(term, x, working, basis);
        }
      }
      if (!rest.isQuadratic() || !rest.forms().isEmpty()) {
        addRest(x, working, basis);
      }
    }
    payload.sum(hessian);
    if (maySubsample) {
      payload.sum(subsampled);
    }
  }

  private double[] fullHessian(Objective loss, double[] x, boolean maySubsample) {
    Optional<double[]> estimate =
        maySubsample ? SubsampledHessian.of(loss.sampleLoss().orElseThrow(), x) : Optional.empty();
    if (estimate.isPresent()) {
      subsampled.set(subsampled.get() + 1);
      return estimate.get();
    }
    double[] dense = new double[p * p];
    loss.hessian().orElseThrow().full(x, dense);
    return dense;
  }

  void offerDiagonal(double[] x, Payload payload) {
    diagonal = new double[p];
    if (Double.isFinite(cost.get())) {
      diagonal = rest.diagonal(x);
      for (Term term : losses) {
        double[] own = new double[term.selection().size()];
        Kernels.gramDiagonal(
            term.objective().sampleLoss().orElseThrow().matrix(), curvatures(term, x), own);
        Vectors.addScaled(term.share(), term.selection().scatter(own), diagonal);
      }
    }
    payload.sum(diagonal);
  }

  private double evaluate(double[] x, double[] slope) {
    double value = constant + rest.evaluate(x, slope);
    for (Term term : losses) {
      double[] own = new double[p];
      value += term.share() * term.evaluate(x, own);
      Vectors.addScaled(term.share(), own, slope);
    }
    return value;
  }

  private void add(Term term) {
    Objective f = term.objective();
    if (f.sampleLoss().isPresent() && f.gradient().isPresent()) {
      losses.add(term);
    } else if (f.quadratic().isPresent()) {
      QuadraticForm form = term.quadratic().orElseThrow();
      rest.add(term.shared() ? separable.takeUncoupled(form) : form, term.share());
      constant += term.share() * f.quadratic().get().constant();
    } else if (f.l1Weights().isPresent()) {
      double[] weights = term.selection().scatter(f.l1Weights().get());
      if (term.shared()) {
        IntStream.range(0, p).forEach(j -> separable.addSlope(j, weights[j]));
      } else {
        Vectors.addScaled(1, weights, ownSlopes);
      }
    } else {
      rest.add(term);
    }
  }

  private static double[] curvatures(Term term, double[] x) {
    Objective.SampleLoss loss = term.objective().sampleLoss().orElseThrow();
    double[] z = new double[loss.matrix().rows()];
    Kernels.times(loss.matrix(), term.selection().gather(x), z);
    return curvatures(loss, z);
  }

  private static double[] curvatures(Objective.SampleLoss loss, double[] z) {
    double[] curvatures = new double[z.length];
    loss.evaluate(z, new double[z.length], curvatures);
    return curvatures;
  }

  private void addSamples(Term term, double[] x, int[] working, double[][] basis) {
    int w = working.length;
    Matrix data = term.objective().sampleLoss().orElseThrow().matrix();
    double[] curvatures = curvatures(term, x);
    int[] places = new int[data.columns()];
    term.selection()
        .forEach((k, j) -> places[k] = Math.max(Selection.ABSENT, Arrays.binarySearch(working, j)));
    if (data.isSparse() && basis.length == 0) {
      addSparse(new Selection(places, w).columns(data), curvatures, term.share());
      return;
    }
    double[] gram = new double[w * w];
    int step = Math.max(4 * w, BLOCK / w);
    for (int from = 0; from < data.rows(); from += step) {
      int rows = Math.min(step, data.rows() - from);
      double[] block = new double[rows * w];
      double[] row = new double[w];
      for (int r = 0; r < rows; r++) {
        if (curvatures[from + r] == 0) {
          continue;
        }
        Arrays.fill(row, 0);
        for (int k = data.rowStart(from + r); k < data.rowStart(from + r + 1); k++) {
          int place = places[data.column(from + r, k)];
          if (place >= 0) {
            row[place] = data.values()[k];
          }
        }
        HessianRoot.transform(row, basis);
        System.arraycopy(row, 0, block, r * w, w);
      }
      if (!Vectors.isFinite(block)) { // The basis has vanished with the curvature.
        hessian[0] = Double.NaN;
        return;
      }
      Kernels.gram(
          Matrix.dense(rows, w, block), Arrays.copyOfRange(curvatures, from, from + rows), gram);
      add(term.share(), gram, w);
    }
  }

  private void addSparse(Matrix data, double[] curvatures, double share) {
    int w = data.columns();
    double[] values = data.values();
    for (int r = 0; r < data.rows(); r++) {
      for (int k = data.rowStart(r), end = data.rowStart(r + 1); k < end; k++) {
        int i = data.column(r, k);
        int offset = i * w - i * (i + 1) / 2;
        double factor = share * curvatures[r] * values[k];
        for (int l = k; l < end; l++) {
          hessian[offset + data.column(r, l)] += factor * values[l];
        }
      }
    }
  }

  private void addRest(double[] x, int[] working, double[][] basis) {
    int w = working.length;
    double[][] rows = new double[w][w];
    if (rest.isQuadratic()) {
      rest.forms()
          .forEach(
              form ->
                  Matrices.forEach(
                      form.matrix(),
                      (i, j, value) -> {
                        int a = Arrays.binarySearch(working, i);
                        int b = Arrays.binarySearch(working, j);
                        if (a >= 0 && b >= 0) {
                          rows[a][b] += form.share() * value;
                        }
                      }));
    } else {
      double[] all = rest.hessian(x);
      IntStream.range(0, w)
          .forEach(a -> Arrays.setAll(rows[a], b -> all[working[a] * p + working[b]]));
    }
    Arrays.stream(rows).forEach(row -> HessianRoot.transform(row, basis));
    double[][] columns =
        IntStream.range(0, w)
            .mapToObj(b -> Arrays.stream(rows).mapToDouble(row -> row[b]).toArray())
            .toArray(double[][]::new);
    Arrays.stream(columns).forEach(column -> HessianRoot.transform(column, basis));
    add(1, Vectors.joined(columns), w);
  }

  private void add(double share, double[] dense, int w) {
    for (int i = 0, at = 0; i < w; i++) {
      for (int j = i; j < w; j++) {
        hessian[at++] += share * dense[i * w + j];
      }
    }
  }
}
