package org.dcadmm.core.internal.model;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.dcadmm.api.ConicForm;
import org.dcadmm.api.ConstraintSet;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.api.Objective.SampleLoss;
import org.dcadmm.api.QuadraticForm;
import org.dcadmm.core.Rows;
import org.dcadmm.core.internal.linalg.Matrices;
import org.dcadmm.core.internal.linalg.Vectors;

/**
 * The term f(Ax + b). It offers whatever follows from what f offers. A prox does not, so the solver
 * takes that of f in the image.
 */
public final class ImageTerm implements Objective {
  public final Objective term;
  public final AffineMap map;

  /** Whether the solver can keep x in the domain, or has no other way to take the term. */
  private final boolean smooth;

  private final Memo<Optional<QuadraticForm>> quadratic;
  private final Memo<Optional<RowSum>> rowSum;
  private final Memo<Optional<SampleLoss>> sampleLoss;
  private final Memo<Optional<ConicForm>> form;
  private final Memo<Optional<ConstraintSet.Bounds>> domain;
  private final Memo<Narrow> narrow;

  /** The same term on the variables that it depends on, which are at some columns. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Narrow(Objective term, int[] columns) {}

  public ImageTerm(Objective f, AffineMap given) {
    term = f instanceof ImageTerm inner ? inner.term : f;
    map =
        f instanceof ImageTerm inner
            ? new AffineMap(
                Matrices.product(inner.map.matrix(), given.matrix()),
                inner.map.apply(given.offset()))
            : given;
    smooth =
        term.domain().isEmpty()
            || map.isSeparable()
            || (term.prox().isEmpty() && term.rowSum().isEmpty());
    quadratic = new Memo<>(() -> term.quadratic().map(map::compose));
    rowSum =
        new Memo<>(
            () ->
                term.rowSum()
                    .or(() -> term.l1Weights().map(AbsoluteValues::new))
                    .map(sum -> new ShiftedRows(sum, map.then(sum.matrix()))));
    sampleLoss =
        new Memo<>(
            () ->
                term.sampleLoss()
                    .filter(unused -> smooth)
                    .map(loss -> new ShiftedSamples(loss, map.then(loss.matrix()))));
    form =
        new Memo<>(
            () ->
                term.conicForm()
                    .or(() -> term.l1Weights().map(weights -> new AbsoluteValues(weights).form()))
                    .map(map::compose));
    domain =
        new Memo<>(() -> term.domain().filter(unused -> map.isSeparable()).map(this::preimage));
    narrow = new Memo<>(this::narrowed);
  }

  /** Returns a term on no more variables than its map uses. */
  public static Objective narrowest(Objective f) {
    return f instanceof ImageTerm image ? image.narrow().term : f;
  }

  Narrow narrow() {
    return narrow.get();
  }

  @Override
  public int dimension() {
    return map.matrix().columns();
  }

  @Override
  public double value(double[] x) {
    return term.value(map.apply(x));
  }

  @Override
  public Optional<Gradient> gradient() {
    return term.gradient()
        .filter(unused -> smooth)
        .map(
            unused ->
                (x, gradient) -> {
                  double[] slope = new double[term.dimension()];
                  double value = PlugInCalls.evaluate(term, map.apply(x), slope);
                  Vectors.copy(Matrices.transposeTimes(map.matrix(), slope), gradient);
                  return value;
                });
  }

  @Override
  public Optional<Hessian> hessian() {
    return term.hessian()
        .filter(unused -> smooth)
        .map(
            unused ->
                new Hessian() {
                  @Override
                  public void full(double[] x, double[] hessian) {
                    Arrays.fill(hessian, 0);
                    Matrices.forEach(
                        hessianAt(x), (i, j, entry) -> hessian[i * dimension() + j] = entry);
                  }

                  @Override
                  public void diagonal(double[] x, double[] diagonal) {
                    Arrays.fill(diagonal, 0);
                    if (sampleLoss().isPresent()) {
                      double[] curvatures = curvatures(x);
                      Matrices.forEach(
                          sampleLoss().orElseThrow().matrix(),
                          (row, j, entry) -> diagonal[j] += curvatures[row] * entry * entry);
                    } else {
                      Matrix full = hessianAt(x);
                      Arrays.setAll(diagonal, j -> full.get(j, j));
                    }
                  }
                });
  }

  @Override
  public Optional<QuadraticForm> quadratic() {
    return quadratic.get();
  }

  @Override
  public Optional<double[]> l1Weights() {
    return term.l1Weights()
        .filter(unused -> map.isSeparable() && Vectors.maxAbs(map.offset()) == 0)
        .map(
            weights -> {
              double[] own = new double[dimension()];
              Matrices.forEach(
                  map.matrix(), (row, j, entry) -> own[j] += weights[row] * Math.abs(entry));
              return own;
            });
  }

  @Override
  public Optional<RowSum> rowSum() {
    return rowSum.get();
  }

  @Override
  public Optional<SampleLoss> sampleLoss() {
    return sampleLoss.get();
  }

  @Override
  public Optional<ConicForm> conicForm() {
    return form.get();
  }

  @Override
  public Optional<ConstraintSet.Bounds> domain() {
    return domain.get();
  }

  @Override
  public double slopeAtInfinity(double[] direction) {
    return term.slopeAtInfinity(map.linear().apply(direction));
  }

  private Narrow narrowed() {
    if (map.picks() && Vectors.maxAbs(map.offset()) == 0) {
      int[] columns = new int[term.dimension()];
      Matrices.forEach(map.matrix(), (row, j, one) -> columns[row] = j);
      return new Narrow(term, columns);
    }
    int[] columns = Matrices.columnsOf(map.matrix());
    return columns.length == dimension() || columns.length == 0
        ? new Narrow(this, IntStream.range(0, dimension()).toArray())
        : new Narrow(new ImageTerm(term, map.on(columns)), columns);
  }

  private Matrix hessianAt(double[] x) {
    if (sampleLoss().isPresent()) {
      Matrix a = sampleLoss().get().matrix();
      return Matrices.product(
          Matrices.transposed(a),
          Matrices.scaled(a, curvatures(x), Vectors.filled(dimension(), 1)));
    }
    int m = term.dimension();
    double[] inner = new double[m * m];
    term.hessian().orElseThrow().full(map.apply(x), inner);
    return Matrices.product(
        Matrices.transposed(map.matrix()),
        Matrices.product(Matrix.dense(m, m, inner), map.matrix()));
  }

  private double[] curvatures(double[] x) {
    SampleLoss loss = sampleLoss().orElseThrow();
    double[] curvatures = new double[loss.matrix().rows()];
    loss.evaluate(Matrices.times(loss.matrix(), x), new double[curvatures.length], curvatures);
    return curvatures;
  }

  private ConstraintSet.Bounds preimage(ConstraintSet.Bounds box) {
    double[] lower = Vectors.filled(dimension(), Double.NEGATIVE_INFINITY);
    double[] upper = Vectors.filled(dimension(), Double.POSITIVE_INFINITY);
    Rows ends = map.within(box);
    Matrices.forEach(
        map.matrix(),
        (row, j, entry) -> {
          lower[j] = Math.max(lower[j], (entry > 0 ? ends.lower(row) : ends.upper(row)) / entry);
          upper[j] = Math.min(upper[j], (entry > 0 ? ends.upper(row) : ends.lower(row)) / entry);
        });
    return new ConstraintSet.Bounds() {
      @Override
      public double lower(int variable) {
        return lower[variable];
      }

      @Override
      public double upper(int variable) {
        return upper[variable];
      }
    };
  }

  private record ShiftedRows(RowSum sum, AffineMap rows) implements RowSum {
    @Override
    public Matrix matrix() {
      return rows.matrix();
    }

    @Override
    public double value(int row, double z) {
      return sum.value(row, z + rows.offset()[row]);
    }

    @Override
    public double prox(int row, double v, double step) {
      return sum.prox(row, v + rows.offset()[row], step) - rows.offset()[row];
    }
  }

  private record ShiftedSamples(SampleLoss loss, AffineMap rows) implements SampleLoss {
    @Override
    public Matrix matrix() {
      return rows.matrix();
    }

    @Override
    public double evaluate(double[] z, double[] slopes, double[] curvatures) {
      return loss.evaluate(rows.shifted(z), slopes, curvatures);
    }

    @Override
    public double centre(int row) {
      return loss.centre(row) - rows.offset()[row];
    }
  }

  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record AbsoluteValues(double[] weights) implements RowSum {
    @Override
    public Matrix matrix() {
      return Selection.all(weights.length).matrix();
    }

    @Override
    public double value(int row, double z) {
      return weights[row] * Math.abs(z);
    }

    @Override
    public double prox(int row, double v, double step) {
      return Vectors.shrink(v, step * weights[row]);
    }

    ConicForm form() {
      return new PiecewiseLinear(matrix(), Vectors.times(-1, weights), weights)
          .conicForm()
          .orElseThrow();
    }
  }
}
