package org.dcadmm.core.internal.auto;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.core.internal.agent.Workplace;
import org.dcadmm.core.internal.exchange.Conversation;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linear.DenseCholesky;
import org.dcadmm.core.internal.model.Block;
import org.dcadmm.core.internal.model.LocalModel;
import org.dcadmm.core.internal.model.LossBlock;
import org.dcadmm.core.internal.model.Matrices;
import org.dcadmm.core.internal.model.Vectors;
import org.dcadmm.core.internal.state.Archive;
import org.dcadmm.core.internal.state.Memory;
import org.dcadmm.core.internal.stop.Scales;

/**
 * A multiple of the agents' average Hessian, the same at all of them. It need not be accurate, only
 * positive definite. With it the iteration does not depend on how the variables are correlated.
 */
final class DenseMetric implements ConsensusMetric {
  /** Constraints and kinks bend directions that the Hessian calls flat, so they need more ridge. */
  private static final double CONSTRAINED_RIDGE = 1e-3;

  private static final double FREE_RIDGE = 1e-5;

  /** With fewer rows than variables the ridge is all there is, and less would drown in rounding. */
  private static final double LEAST_RIDGE = 1e-11;

  /** Shared terms decide the flat directions, and their pull is divided by the ridge. */
  private static final double LEAST_SHARED_RIDGE = 1e-9;

  /** A first average of the Hessians is this accurate. Only a flat one needs more. */
  private static final double COARSE = 0.01;

  private static final double LEAST_KEPT = 0.01;
  private static final double MOST_KEPT = 0.5;

  private final LocalModel model;
  private final Scales scales;
  private final Conversation talk;
  private final int p;
  private final double[] matrix;
  private final DenseCholesky cholesky;
  private final DenseProx prox;
  private final double[] scratch;
  private double multiple = 1;
  private double ridge;

  DenseMetric(Workplace place) {
    model = place.model();
    scales = place.scales();
    talk = place.talk();
    p = model.dimension;
    matrix = new double[p * p];
    cholesky = new DenseCholesky(p);
    prox = new DenseProx(model.common, matrix, model.agents);
    scratch = new double[p];
    ridge = scales.isConstrained() ? CONSTRAINED_RIDGE : FREE_RIDGE;
  }

  @Override
  public void begin(Memory memory, double startingMultiple, Runnable then) {
    double[] settings = {startingMultiple, ridge};
    if (memory.recallCommon("metric", matrix)
        && cholesky.factor(matrix)
        && memory.recallCommonWeights("metricScale", settings)) {
      multiple = settings[0];
      ridge = settings[1];
      then.run();
    } else {
      multiple = startingMultiple;
      Arrays.fill(matrix, 0);
      learn(memory.x(), then);
    }
  }

  /**
   * Returns whether learning again could help a stalled iteration. Without constraints it first
   * lowers the ridge, which may be hiding flat directions.
   */
  boolean mayImprove() {
    double least = model.common.isEmpty() ? LEAST_RIDGE : LEAST_SHARED_RIDGE;
    boolean sharper = !scales.isConstrained() && ridge > least;
    if (sharper) {
      ridge = Math.max(least, ridge / 100);
    }
    return sharper || scales.isCurved();
  }

  /**
   * Averages the Hessians at y, each entry relative to the largest diagonals in its row and column.
   */
  void learn(double[] y, Runnable then) {
    double[] hessian = ownHessian(y);
    double[] roots = new double[p];
    Arrays.setAll(roots, j -> Math.sqrt(Math.max(0, hessian[j * p + j])));
    talk.maxima(
        roots,
        () -> {
          double[] triangle = new double[p * (p + 1) / 2];
          for (int i = 0, k = 0; i < p; i++) {
            for (int j = 0; j <= i; j++, k++) {
              triangle[k] =
                  roots[i] * roots[j] > 0 ? hessian[i * p + j] / (roots[i] * roots[j]) : 0;
            }
          }
          talk.agreeOnAverage(
              triangle,
              COARSE,
              () -> isWellConditioned(triangle),
              ridge / 4,
              () -> {
                adopt(triangle, roots);
                then.run();
              });
        });
  }

  /** Returns whether every eigenvalue is well above the error of a coarse average. */
  private boolean isWellConditioned(double[] triangle) {
    double[] lowered = new double[p * p];
    for (int i = 0, k = 0; i < p; i++) {
      for (int j = 0; j <= i; j++, k++) {
        lowered[j * p + i] = triangle[k] - (i == j ? 4 * COARSE : 0);
      }
    }
    return new DenseCholesky(p).factor(lowered);
  }

  private double[] ownHessian(double[] y) {
    double[] hessian = model.smooth.hessian(y).clone();
    for (Block block : model.blocks) {
      if (block instanceof LossBlock loss) {
        Matrices.addGram(loss.map, loss.typicalCurvature(new double[p]), hessian);
      }
    }
    for (int j = 0; j < p; j++) {
      hessian[j * p + j] += model.common.curvature[j] / model.agents;
    }
    return hessian;
  }

  private void adopt(double[] triangle, double[] roots) {
    boolean first = matrix[0] == 0;
    double kept = scales.isCurved() ? shareToKeep(triangle, roots) : 0;
    for (int i = 0, k = 0; i < p; i++) {
      double earlier = matrix[i * p + i];
      for (int j = 0; j <= i; j++, k++) {
        double entry = multiple * (triangle[k] + (i == j ? ridge : 0)) * roots[i] * roots[j];
        matrix[i * p + j] = entry + kept * matrix[i * p + j];
        matrix[j * p + i] = matrix[i * p + j];
      }
      if (roots[i] == 0 && (first || kept == 0)) {
        matrix[i * p + i] =
            first ? multiple * scales.stiffness() / (scales.units[i] * scales.units[i]) : earlier;
      }
    }
    factor();
  }

  /**
   * Where agents' Hessians differ, each rests on few rows and can vanish as x moves, and a metric
   * that followed them would let the iterates run away. So it keeps more of the one before.
   */
  private double shareToKeep(double[] triangle, double[] roots) {
    double[] meanOverLargest =
        IntStream.range(0, p)
            .filter(i -> roots[i] > 0)
            .mapToDouble(i -> Math.max(triangle[i * (i + 3) / 2], ridge))
            .toArray();
    double spread =
        meanOverLargest.length == 0
            ? Double.POSITIVE_INFINITY
            : 1 / Vectors.geometricMean(meanOverLargest) - 1;
    return Vectors.clamp(spread * spread / 2, LEAST_KEPT, MOST_KEPT);
  }

  private void factor() {
    Matrices.factorWithRidge(cholesky, matrix, p);
    prox.forget();
  }

  @Override
  public double[] entries() {
    return matrix;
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
      Arrays.fill(scratch, 0);
      map.addRow(r, 1, scratch);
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
    Vectors.copy(average, scratch);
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
  public void remember(Memory memory) {
    memory.keepCommon("metric", matrix);
    memory.keepCommon("metricScale", multiple, ridge);
  }

  @Override
  public void archive(Archive archive) {
    archive.numbers(matrix);
    multiple = archive.number(multiple);
    ridge = archive.number(ridge);
    if (archive.isReading()) {
      factor();
    }
  }
}
