package org.dcadmm.problems.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.QuadraticForm;

/** weight·f(x) for a positive weight, which offers all that f does. */
final class Weighted implements Objective {
  private final Objective f;
  private final double weight;
  private final Optional<QuadraticForm> quadratic;
  private final Optional<ConicForm> conic;

  Weighted(Objective f, double weight) {
    this.f = f;
    this.weight = weight;
    quadratic = f.quadratic().map(this::scaled);
    conic =
        f.conicForm().map(form -> form.cost().map(this::scaled).map(form::minimising).orElse(form));
  }

  static Matrix scaled(Matrix a, double factor) {
    double[] values = Arrays.stream(a.values()).map(value -> factor * value).toArray();
    if (!a.isSparse()) {
      return Matrix.dense(a.rows(), a.columns(), values);
    }
    int[] starts = IntStream.rangeClosed(0, a.rows()).map(a::rowStart).toArray();
    int[] columns =
        IntStream.range(0, a.rows())
            .flatMap(r -> IntStream.range(starts[r], starts[r + 1]).map(k -> a.column(r, k)))
            .toArray();
    return Matrix.sparse(a.columns(), starts, columns, values);
  }

  @Override
  public int dimension() {
    return f.dimension();
  }

  @Override
  public double value(double[] x) {
    return weight * f.value(x);
  }

  @Override
  public Optional<Gradient> gradient() {
    return f.gradient()
        .map(
            own ->
                (x, gradient) -> {
                  double value = own.evaluate(x, gradient);
                  scale(gradient);
                  return weight * value;
                });
  }

  @Override
  public Optional<Hessian> hessian() {
    return f.hessian()
        .map(
            own ->
                new Hessian() {
                  @Override
                  public void full(double[] x, double[] hessian) {
                    own.full(x, hessian);
                    scale(hessian);
                  }

                  @Override
                  public void diagonal(double[] x, double[] diagonal) {
                    own.diagonal(x, diagonal);
                    scale(diagonal);
                  }
                });
  }

  @Override
  public Optional<Prox> prox() {
    return f.prox().map(own -> (v, step, result) -> own.apply(v, weight * step, result));
  }

  @Override
  public Optional<QuadraticForm> quadratic() {
    return quadratic;
  }

  @Override
  public Optional<double[]> l1Weights() {
    return f.l1Weights().map(weights -> scale(weights.clone()));
  }

  @Override
  public Optional<RowSum> rowSum() {
    return f.rowSum()
        .map(
            own ->
                new RowSum() {
                  @Override
                  public Matrix matrix() {
                    return own.matrix();
                  }

                  @Override
                  public double value(int row, double z) {
                    return weight * own.value(row, z);
                  }

                  @Override
                  public double prox(int row, double v, double step) {
                    return own.prox(row, v, weight * step);
                  }
                });
  }

  @Override
  public Optional<Matrix> samples() {
    return f.samples();
  }

  @Override
  public Optional<SampleLoss> sampleLoss() {
    return f.sampleLoss()
        .map(
            own ->
                new SampleLoss() {
                  @Override
                  public Matrix matrix() {
                    return own.matrix();
                  }

                  @Override
                  public double centre(int row) {
                    return own.centre(row);
                  }

                  @Override
                  public double evaluate(double[] z, double[] slopes, double[] curvatures) {
                    double value = own.evaluate(z, slopes, curvatures);
                    scale(slopes);
                    scale(curvatures);
                    return weight * value;
                  }
                });
  }

  @Override
  public Optional<ConicForm> conicForm() {
    return conic;
  }

  @Override
  public Optional<ConstraintSet.Bounds> domain() {
    return f.domain();
  }

  @Override
  public Optional<double[]> interiorPoint() {
    return f.interiorPoint();
  }

  @Override
  public OptionalDouble lipschitzConstant() {
    return scaled(f.lipschitzConstant());
  }

  @Override
  public OptionalDouble strongConvexity() {
    return scaled(f.strongConvexity());
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return weight * f.slopeAtInfinity(direction);
  }

  private QuadraticForm scaled(QuadraticForm form) {
    return new QuadraticForm(
        scaled(form.matrix(), weight), scale(form.linear()), weight * form.constant());
  }

  private OptionalDouble scaled(OptionalDouble constant) {
    return constant.stream().map(value -> weight * value).findFirst();
  }

  private double[] scale(double[] values) {
    Arrays.setAll(values, k -> weight * values[k]);
    return values;
  }
}
