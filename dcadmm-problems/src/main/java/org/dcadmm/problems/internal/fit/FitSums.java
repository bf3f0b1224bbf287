package org.dcadmm.problems.internal.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.dcadmm.api.Objective;
import org.dcadmm.api.Objective.SampleLoss;
import org.dcadmm.core.internal.kernel.Kernels;
import org.dcadmm.problems.internal.Cox;
import org.dcadmm.problems.internal.OuterProducts;
import org.dcadmm.problems.internal.data.LabelledRows;
import org.dcadmm.problems.internal.data.Responses;
import org.dcadmm.problems.io.DataSet;
import org.dcadmm.problems.io.Loss;

/**
 * What the table of a fit needs beyond the solver's result: sums over the rows of all sites, taken
 * at the answer. Every host asks for the same sums in the same order. NaN stands for unknown.
 */
public final class FitSums {
  /** The most coefficients that get a covariance matrix unless the errors depend on it. */
  private static final int WIDEST = 1000;

  private static final int MOST_NULL_STEPS = 60;

  /** A coefficient diverges if no more than this share of its curvature at 0 is left. */
  private static final double FLAT = 1e-8;

  public double observations = Double.NaN;
  public double skippedRows = Double.NaN;
  public double events = Double.NaN;
  public double saturatedLoss;

  /** What the log-likelihood has besides the loss: for least squares, Σ log w. */
  public double constant = Double.NaN;

  /** Pearson's χ², if the labels are counts. */
  public double pearson = Double.NaN;

  /** The least loss with no more than the intercept and the offset. */
  public double nullLoss = Double.NaN;

  public Optional<Covariance> covariance = Optional.empty();
  public Optional<double[][]> sandwich = Optional.empty();

  /** Cox's coefficients that went so far that the solver no longer saw them move. */
  public List<Integer> flattened = List.of();

  /** Takes the one sum that is known. */
  public FitSums(double saturatedLoss) {
    this.saturatedLoss = saturatedLoss;
  }

  /**
   * Sums over the rows that are here, and with {@code total} over those of the other hosts.
   *
   * @param counts whether the labels are counts, which can vary more than the model allows
   */
  public FitSums(
      DataSet.Fit fit,
      boolean counts,
      double[] x,
      List<Integer> aliased,
      List<LabelledRows> own,
      UnaryOperator<double[]> total) {
    List<Objective> losses = own.stream().map(data -> data.loss(fit)).toList();
    List<OuterProducts> hessians = new ArrayList<>();
    List<OuterProducts> scores = new ArrayList<>();
    double chiSquared = 0;
    for (Objective loss : losses) {
      if (loss instanceof Cox cox) {
        hessians.add(cox.information(x));
        if (fit.robust()) {
          scores.add(cox.scores(x));
        }
      } else {
        var rows = new Derivatives(loss.sampleLoss().orElseThrow(), x);
        hessians.add(new OuterProducts(rows.loss.matrix(), rows.curvatures));
        scores.add(
            new OuterProducts(
                rows.loss.matrix(), Arrays.stream(rows.slopes).map(s -> s * s).toArray()));
        chiSquared += counts ? rows.pearson() : 0;
      }
    }
    List<Responses> all = own.stream().map(LabelledRows::responses).toList();
    double[] sums =
        total.apply(
            new double[] {
              all.stream().mapToDouble(Responses::observations).sum(),
              all.stream().mapToDouble(one -> one.skippedRows).sum(),
              fit.loss() == Loss.COX ? all.stream().mapToDouble(Responses::events).sum() : 0,
              all.stream().mapToDouble(one -> one.saturatedLoss(fit.loss())).sum(),
              all.stream().mapToDouble(one -> one.likelihoodConstant(fit.loss())).sum(),
              chiSquared
            });
    observations = sums[0];
    skippedRows = sums[1];
    events = fit.loss() == Loss.COX ? sums[2] : Double.NaN;
    saturatedLoss = sums[3];
    constant = sums[4];
    pearson = counts ? sums[5] : Double.NaN;
    nullLoss =
        fit.intercept() && fit.loss() != Loss.COX
            ? leastByIntercept(fit.loss(), losses, total)
            : total
                .apply(
                    new double[] {
                      losses.stream().mapToDouble(loss -> loss.value(new double[x.length])).sum()
                    })[0];
    if (fit.loss() == Loss.COX) {
      double[] here = total.apply(diagonal(losses, x));
      double[] atZero = total.apply(diagonal(losses, new double[x.length]));
      flattened =
          IntStream.range(0, x.length).filter(j -> here[j] < FLAT * atZero[j]).boxed().toList();
    }
    if (x.length <= WIDEST || fit.robust() || fit.loss() == Loss.COX) {
      covariance = Optional.of(new Covariance(x.length, hessians, aliased, total));
      sandwich = covariance.filter(any -> fit.robust()).map(found -> found.sandwich(scores));
    }
  }

  private static double[] diagonal(List<Objective> losses, double[] x) {
    double[] sum = new double[x.length];
    double[] own = new double[x.length];
    for (Objective loss : losses) {
      loss.hessian().orElseThrow().diagonal(x, own);
      Kernels.axpy(1, own, sum);
    }
    return sum;
  }

  /** Newton's method in one variable, kept within the interval that is known to hold the answer. */
  private static double leastByIntercept(
      Loss kind, List<Objective> losses, UnaryOperator<double[]> total) {
    double low = Double.NEGATIVE_INFINITY;
    double high = Double.POSITIVE_INFINITY;
    double intercept = 0;
    for (int steps = 0; steps < MOST_NULL_STEPS; steps++) {
      double[] sums = total.apply(atIntercept(losses, intercept));
      double step = sums[1] == 0 ? 0 : -sums[1] / sums[2];
      if (sums[3] > 0) {
        return Double.NaN;
      } else if (-sums[1] * step <= 1e-13 * Math.abs(sums[0]) + 1e-20
          || (kind == Loss.SQUARES && steps > 1)) {
        return sums[0];
      }
      low = step > 0 ? intercept : low;
      high = step > 0 ? high : intercept;
      intercept += improved(kind, intercept, step);
      intercept = intercept >= low && intercept <= high ? intercept : (low + high) / 2;
    }
    return Double.NaN;
  }

  /** Turns Newton's step into one that is exact for counts, and for classes without an offset. */
  private static double improved(Loss kind, double intercept, double step) {
    if (kind == Loss.SQUARES) {
      return step;
    } else if (kind == Loss.POISSON) {
      return StrictMath.log(Math.max(1 + step, 1e-10));
    } else if (intercept == 0 && Math.abs(step) < 2) {
      return StrictMath.log((2 + step) / (2 - step));
    }
    double reach = 4 + Math.abs(intercept);
    return Math.max(-reach, Math.min(reach, step));
  }

  /** Returns the loss, its two derivatives, and 1 if these overflow. */
  private static double[] atIntercept(List<Objective> losses, double intercept) {
    double[] sums = new double[4];
    for (Objective loss : losses) {
      SampleLoss rows = loss.sampleLoss().orElseThrow();
      double[] z = new double[rows.matrix().rows()];
      double[] slopes = new double[z.length];
      double[] curvatures = new double[z.length];
      Arrays.fill(z, intercept);
      sums[0] += rows.evaluate(z, slopes, curvatures);
      sums[1] += Arrays.stream(slopes).sum();
      sums[2] += Arrays.stream(curvatures).sum();
    }
    return Arrays.stream(sums).allMatch(Double::isFinite) ? sums : new double[] {0, 0, 0, 1};
  }

  /** The first two derivatives of each row's loss. */
  private static final class Derivatives {
    final SampleLoss loss;
    final double[] slopes;
    final double[] curvatures;

    Derivatives(SampleLoss loss, double[] x) {
      this.loss = loss;
      double[] z = new double[loss.matrix().rows()];
      slopes = new double[z.length];
      curvatures = new double[z.length];
      Kernels.times(loss.matrix(), x, z);
      loss.evaluate(z, slopes, curvatures);
    }

    /** Under a canonical link the slope is the residual, and the curvature its variance. */
    double pearson() {
      double sum = 0;
      for (int r = 0; r < slopes.length; r++) {
        sum += curvatures[r] > 0 ? slopes[r] * slopes[r] / curvatures[r] : 0;
      }
      return sum;
    }
  }
}
