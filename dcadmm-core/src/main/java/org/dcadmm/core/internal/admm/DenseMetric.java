package org.dcadmm.core.internal.admm;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.comm.Payload;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.DenseCholesky;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;
import org.dcadmm.core.internal.local.DenseProx;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.LossBlock;
import org.dcadmm.core.internal.scaling.Equilibration;
import org.dcadmm.core.internal.state.Start;
import org.dcadmm.core.internal.state.StateCodec;

/**
 * A multiple of the agents' average Hessian, the same at all of them. It need not be accurate, only
 * positive definite. With it the iteration does not depend on how the variables are correlated.
 */
final class DenseMetric implements ConsensusMetric {

  private final LocalModel model;
  private final Equilibration scaling;

  private final int p;
  private final double[] matrix;
  private final DenseCholesky cholesky;
  private final DenseProx prox;
  private final double[] scratch;
  private double multiple = 1;
  private double ridge;

  /**
   * While it is learned: the lower triangle of the Hessian, and the roots of its largest diagonal.
   */
  private double[] triangle = {};

  private double[] roots = {};

  DenseMetric(LocalModel model, Equilibration scaling) {
    this.model = model;
    this.scaling = scaling;
    p = model.shared;
    matrix = new double[p * p];
    cholesky = new DenseCholesky(p);
    prox = new DenseProx(model.separable, matrix, p, model.agents);
    scratch = new double[p];
    ridge = scaling.isConstrained() ? Tuning.CONSTRAINED_RIDGE : Tuning.FREE_RIDGE;
  }

  /** Takes up a remembered metric, and returns whether there was one. */
  boolean recall(Start start, double startingMultiple) {
    double[] settings = {startingMultiple, ridge};
    boolean known =
        start.recallCommon("metric", matrix)
            && cholesky.factor(matrix)
            && start.recallCommonWeights("metricScale", settings);
    multiple = settings[0];
    ridge = settings[1];
    if (!known) {
      Arrays.fill(matrix, 0);
    }
    return known;
  }

  /**
   * Returns whether learning again could help a stalled iteration. Without constraints it first
   * lowers the ridge, which may be hiding flat directions.
   */
  boolean mayImprove() {
    double least = model.separable.isEmpty() ? Tuning.LEAST_RIDGE : Tuning.LEAST_SHARED_RIDGE;
    boolean sharper = !scaling.isConstrained() && ridge > least;
    if (sharper) {
      ridge = Math.max(least, ridge / 100);
    }
    return sharper || scaling.isCurved();
  }

  /** Offers this agent's Hessian at a point for the sum. */
  void offerHessian(double[] point, Payload payload) {
    double[] hessian = ownHessian(point);
    int stride = model.dimension;
    roots =
        IntStream.range(0, p)
            .mapToDouble(j -> Math.sqrt(Math.max(0, hessian[j * stride + j])))
            .toArray();
    triangle = new double[p * (p + 1) / 2];
    for (int i = 0; i < p; i++) {
      System.arraycopy(hessian, i * stride, triangle, i * (i + 1) / 2, i + 1);
    }
    payload.sum(triangle).max(roots);
  }

  /** Makes the sum a mean, each entry relative to the largest diagonals in its row and column. */
  void acceptHessian() {
    for (int i = 0, k = 0; i < p; i++) {
      for (int j = 0; j <= i; j++, k++) {
        triangle[k] =
            roots[i] * roots[j] > 0 ? triangle[k] / model.agents / (roots[i] * roots[j]) : 0;
      }
    }
  }

  /** Returns the accuracy that a nearly singular mean needs. */
  double fineAccuracy() {
    return ridge / 4;
  }

  /** Returns whether every eigenvalue is well above the error of a coarse average. */
  boolean isWellConditioned() {
    double[] lowered = new double[p * p];
    for (int i = 0, k = 0; i < p; i++) {
      for (int j = 0; j <= i; j++, k++) {
        lowered[j * p + i] = triangle[k] - (i == j ? 4 * Tuning.COARSE_HESSIAN : 0);
      }
    }
    return new DenseCholesky(p).factor(lowered);
  }

  private double[] ownHessian(double[] y) {
    double[] hessian = model.smooth.hessian(y).clone();
    for (Block block : model.blocks) {
      if (block instanceof LossBlock loss) {
        Matrices.addGram(loss.map, loss.typicalCurvature(new double[y.length]), hessian);
      }
    }
    for (int j = 0; j < p; j++) {
      hessian[j * y.length + j] += model.separable.curvature[j] / model.agents;
    }
    return hessian;
  }

  /** Becomes a multiple of the mean. */
  void adopt() {
    boolean first = matrix[0] == 0;
    double kept = scaling.isCurved() ? shareToKeep() : 0;
    for (int i = 0, k = 0; i < p; i++) {
      double earlier = matrix[i * p + i];
      for (int j = 0; j <= i; j++, k++) {
        double entry = multiple * (triangle[k] + (i == j ? ridge : 0)) * roots[i] * roots[j];
        matrix[i * p + j] = entry + kept * matrix[i * p + j];
        matrix[j * p + i] = matrix[i * p + j];
      }
      if (roots[i] == 0 && (first || kept == 0)) {
        matrix[i * p + i] =
            first
                ? multiple * scaling.stiffness() / (scaling.units[i] * scaling.units[i])
                : earlier;
      }
    }
    triangle = new double[0];
    factor();
  }

  /**
   * Where agents' Hessians differ, each rests on few rows and can vanish as x moves, and a metric
   * that followed them would let the iterates run away. So it keeps more of the one before.
   */
  private double shareToKeep() {
    double[] meanOverLargest =
        IntStream.range(0, p)
            .filter(i -> roots[i] > 0)
            .mapToDouble(i -> Math.max(triangle[i * (i + 3) / 2], ridge))
            .toArray();
    double spread =
        meanOverLargest.length == 0
            ? Double.POSITIVE_INFINITY
            : 1 / Vectors.geometricMean(meanOverLargest) - 1;
    return Vectors.clamp(spread * spread / 2, Tuning.LEAST_KEPT, Tuning.MOST_KEPT);
  }

  private void factor() {
    Matrices.factorWithRidge(cholesky, matrix, p);
    prox.forget();
  }

  @Override
  public double[][] entries() {
    return IntStream.range(0, p)
        .mapToObj(i -> Arrays.copyOfRange(matrix, i * p, (i + 1) * p))
        .toArray(double[][]::new);
  }

  @Override
  public void multiply(double[] v, double[] product) {
    for (int i = 0; i < p; i++) {
      product[i] = Kernels.portableDot(matrix, i * p, v, 0, p);
    }
  }

  @Override
  public void solve(double[] v) {
    cholesky.solve(v);
  }

  @Override
  public double squaredNorm(double[] v) {
    multiply(v, scratch);
    return Math.max(0, Vectors.dot(v, scratch));
  }

  @Override
  public double[] compliance(Matrix map) {
    double[] compliance = new double[map.rows()];
    for (int r = 0; r < compliance.length; r++) {
      double[] row = new double[map.columns()];
      map.addRow(r, 1, row);
      System.arraycopy(row, 0, scratch, 0, p);
      cholesky.solveLower(scratch);
      compliance[r] = Vectors.dot(scratch, scratch);
    }
    return compliance;
  }

  @Override
  public void encode(double[] t, double[] y, double[] input) {
    multiply(t, input);
    cholesky.solveLower(input);
  }

  @Override
  public void decode(double[] average, double[] y) {
    System.arraycopy(average, 0, scratch, 0, p);
    cholesky.solveUpper(scratch);
    prox.apply(scratch, y);
  }

  @Override
  public void scale(double factor) {
    multiple *= factor;
    Vectors.scale(factor, matrix);
    factor();
  }

  @Override
  public void remember(Start start) {
    start.keepCommon("metric", matrix);
    start.keepCommon("metricScale", multiple, ridge);
  }

  @Override
  public void transfer(StateCodec codec) {
    codec.numbers(matrix);
    multiple = codec.number(multiple);
    ridge = codec.number(ridge);
    if (codec.isReading()) {
      factor();
    }
  }
}
