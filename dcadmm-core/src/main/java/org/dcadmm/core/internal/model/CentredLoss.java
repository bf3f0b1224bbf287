package org.dcadmm.core.internal.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.Objective.SampleLoss;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * Half the squared distance of a sample loss's predictors from their centres, weighted by its
 * curvatures there.
 */
public final class CentredLoss implements Objective, Objective.SampleLoss {
  /**
   * A start further than this from a centre costs Newton's method as many steps down an
   * exponential.
   */
  private static final double FAR = 10;

  private final Matrix a;
  private final double[] centres;
  private final double[] weights;

  private CentredLoss(Objective.SampleLoss loss) {
    a = loss.matrix();
    centres = Vectors.of(a.rows(), loss::centre);
    weights = new double[a.rows()];
    if (!Double.isFinite(loss.evaluate(centres, new double[a.rows()], weights))) {
      Arrays.fill(weights, 0);
    }
  }

  /** Returns that of a sample loss with no domain that is not better known as a quadratic. */
  public static Optional<CentredLoss> of(Objective term) {
    return bending(term).map(CentredLoss::new);
  }

  /** Returns whether a term may overflow or be flat at the origin. */
  public static boolean isOffCentre(Objective term) {
    return bending(term)
        .filter(
            loss ->
                IntStream.range(0, loss.matrix().rows())
                    .anyMatch(r -> Math.abs(loss.centre(r)) > FAR))
        .isPresent();
  }

  private static Optional<SampleLoss> bending(Objective term) {
    return term.sampleLoss()
        .filter(unused -> term.domain().isEmpty() && term.quadratic().isEmpty());
  }

  /** Returns the Hessian's diagonal. */
  public double[] diagonal() {
    double[] diagonal = new double[dimension()];
    Kernels.gramDiagonal(a, weights, diagonal);
    return diagonal;
  }

  /**
   * Returns the greatest distance from the origin to a sample's centre, given the variables' units.
   */
  public double distance(double[] units) {
    double[] norms = Matrices.termSizes(a, units);
    return IntStream.range(0, norms.length)
        .filter(r -> norms[r] > 0)
        .mapToDouble(r -> Math.abs(centres[r]) / norms[r])
        .max()
        .orElse(0);
  }

  @Override
  public int dimension() {
    return a.columns();
  }

  @Override
  public double value(double[] x) {
    return evaluate(Matrices.times(a, x), new double[a.rows()], new double[a.rows()]);
  }

  @Override
  public Optional<Gradient> gradient() {
    return Optional.of(
        (x, gradient) -> {
          double[] slopes = new double[a.rows()];
          double value = evaluate(Matrices.times(a, x), slopes, new double[a.rows()]);
          Kernels.transposeTimes(a, slopes, gradient);
          return value;
        });
  }

  @Override
  public Optional<Hessian> hessian() {
    return Optional.of(
        new Hessian() {
          @Override
          public void full(double[] x, double[] hessian) {
            Kernels.gram(a, weights, hessian);
          }

          @Override
          public void diagonal(double[] x, double[] diagonal) {
            Kernels.gramDiagonal(a, weights, diagonal);
          }
        });
  }

  @Override
  public Optional<SampleLoss> sampleLoss() {
    return Optional.of(this);
  }

  @Override
  public Matrix matrix() {
    return a;
  }

  @Override
  public double centre(int row) {
    return centres[row];
  }

  @Override
  public double evaluate(double[] z, double[] slopes, double[] curvatures) {
    double[] distances = Vectors.difference(z, centres);
    Arrays.setAll(slopes, r -> weights[r] * distances[r]);
    Vectors.copy(weights, curvatures);
    return Vectors.dot(slopes, distances) / 2;
  }
}
