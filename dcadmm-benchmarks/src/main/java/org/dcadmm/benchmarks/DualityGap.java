package org.dcadmm.benchmarks;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import org.dcadmm.api.Matrix;
import org.dcadmm.benchmarks.Classification.Shard;
import org.dcadmm.core.Settings;

/**
 * Bounds the error of a fit by weak duality, in plain loops that share nothing with any solver. The
 * bound is valid whatever hint it is built from: a poor hint only makes every fit look worse.
 */
final class DualityGap {
  private final Classification data;
  private final double lowerBound;

  DualityGap(Classification data, double[] hint) {
    this.data = data;
    lowerBound = dualValue(hint);
  }

  static DualityGap of(Classification data) {
    return new DualityGap(data, data.solve(Settings.defaults().withTolerance(1e-10)).x());
  }

  /** Returns an upper bound on (f(x) − f*)/f*. */
  double error(double[] x) {
    return lowerBound > 0 ? (objective(x) - lowerBound) / lowerBound : Double.POSITIVE_INFINITY;
  }

  double objective(double[] x) {
    DoubleSummaryStatistics terms = new DoubleSummaryStatistics();
    for (Shard shard : data.shards()) {
      for (int r = 0; r < shard.features().rows(); r++) {
        double margin = margin(shard, r, x);
        terms.accept(Math.max(-margin, 0) + Math.log1p(Math.exp(-Math.abs(margin))));
      }
    }
    return terms.getSum() + data.theta() * Arrays.stream(x).map(Math::abs).sum();
  }

  /** The dual maximises Σ entropy(α) over α in [0, 1] with ‖Σ α·y·a‖∞ ≤ θ. */
  private double dualValue(double[] x) {
    double[] alphas = new double[data.samples()];
    double[] pull = new double[x.length];
    int sample = 0;
    for (Shard shard : data.shards()) {
      Matrix a = shard.features();
      for (int r = 0; r < a.rows(); r++, sample++) {
        alphas[sample] = 1 / (1 + Math.exp(margin(shard, r, x)));
        for (int k = a.rowStart(r); k < a.rowStart(r + 1); k++) {
          pull[a.column(r, k)] += alphas[sample] * shard.label(r) * a.values()[k];
        }
      }
    }
    double shrinkage =
        Math.min(1, data.theta() / Arrays.stream(pull).map(Math::abs).max().orElseThrow());
    return Arrays.stream(alphas).map(alpha -> entropy(shrinkage * alpha)).sum();
  }

  private static double entropy(double q) {
    return q <= 0 || q >= 1 ? 0 : -q * Math.log(q) - (1 - q) * Math.log1p(-q);
  }

  private static double margin(Shard shard, int row, double[] x) {
    Matrix a = shard.features();
    double product = 0;
    for (int k = a.rowStart(row); k < a.rowStart(row + 1); k++) {
      product += a.values()[k] * x[a.column(row, k)];
    }
    return shard.label(row) * product;
  }
}
