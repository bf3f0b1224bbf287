package org.dcadmm.problems.internal;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.stream.IntStream;
import org.dcadmm.api.Matrix;
import org.dcadmm.api.Objective;
import org.dcadmm.core.internal.kernel.Kernels;

/**
 * Minus the logarithm of Cox's partial likelihood, within strata and with Efron's rule for ties.
 *
 * <p>Going back in time, the set at risk grows by one group after another: a censored row, or the d
 * events of one time. Efron's rule takes d sets for these, in which they count with the fractions
 * 1, (d − 1)/d and so on. Only shares of the total risk are formed, so nothing overflows. The
 * Hessian sums the covariances of the sets, and each grows by an outer product whenever two parts
 * merge, as in Welford's update, so nothing cancels either.
 */
public final class Cox implements Objective, Objective.Hessian {
  private final Map<String, Object> parameters;
  private final int p;

  /** The rows that have weight, by stratum and latest first, less their stratum's first row. */
  private final Matrix a;

  private final double[] weights;
  private final double[] offset;
  private final boolean[] events;
  private final boolean[] opensStratum;

  /** The first row of each group, and then the number of rows. */
  private final int[] starts;

  /** Takes arrays that have been checked and that nobody changes, with an entry for each row. */
  public Cox(
      Matrix data,
      double[] time,
      double[] event,
      double[] strata,
      double[] rowWeights,
      double[] rowOffset) {
    parameters =
        Map.of(
            "A",
            data,
            "time",
            time,
            "event",
            event,
            "strata",
            strata,
            "weights",
            rowWeights,
            "offset",
            rowOffset);
    p = data.columns();
    int[] order =
        IntStream.range(0, time.length)
            .filter(r -> rowWeights[r] > 0)
            .boxed()
            .sorted(
                Comparator.<Integer>comparingDouble(r -> strata[r] + 0.0)
                    .thenComparingDouble(r -> 0.0 - time[r])
                    .thenComparingDouble(r -> event[r]))
            .mapToInt(Integer::intValue)
            .toArray();
    int n = order.length;
    weights = Arrays.stream(order).mapToDouble(r -> rowWeights[r]).toArray();
    offset = Arrays.stream(order).mapToDouble(r -> rowOffset[r]).toArray();
    events = new boolean[n];
    opensStratum = new boolean[n];
    double[] values = new double[Math.multiplyExact(n, p)];
    for (int i = 0, first = 0; i < n; i++) {
      events[i] = event[order[i]] == 1;
      opensStratum[i] = i == 0 || strata[order[i]] != strata[order[i - 1]];
      first = opensStratum[i] ? order[i] : first;
      double[] row = new double[p];
      data.addRow(order[i], 1, row);
      data.addRow(first, -1, row);
      System.arraycopy(row, 0, values, i * p, p);
    }
    a = Matrix.dense(n, p, values);
    starts =
        IntStream.rangeClosed(0, n)
            .filter(
                i ->
                    i == n
                        || opensStratum[i]
                        || !events[i - 1]
                        || time[order[i]] != time[order[i - 1]])
            .toArray();
  }

  /** Returns what the provider {@code cox} makes this from. */
  public Map<String, Object> parameters() {
    return parameters;
  }

  @Override
  public int dimension() {
    return p;
  }

  @Override
  public double value(double[] x) {
    return new Risks(x).value;
  }

  @Override
  public Optional<Gradient> gradient() {
    return Optional.of(
        (x, gradient) -> {
          var risks = new Risks(x);
          risks.writeGradient(gradient);
          return risks.value;
        });
  }

  @Override
  public Optional<Hessian> hessian() {
    return Optional.of(this);
  }

  @Override
  public void full(double[] x, double[] hessian) {
    information(x).write(hessian);
  }

  @Override
  public void diagonal(double[] x, double[] diagonal) {
    information(x).writeDiagonal(diagonal);
  }

  @Override
  public OptionalDouble strongConvexity() {
    return OptionalDouble.of(0);
  }

  /** Returns the Hessian. */
  public OuterProducts information(double[] x) {
    return new Risks(x).information();
  }

  /** Returns the sum of the outer products of the rows' weighted score residuals. */
  public OuterProducts scores(double[] x) {
    return new Risks(x).scores();
  }

  private static double logOfSum(double logA, double logB) {
    return Math.max(logA, logB) + Math.log1p(Math.exp(-Math.abs(logA - logB)));
  }

  /** The sets at risk at one x. Each group's figures are shares of the risk once it has joined. */
  private final class Risks {
    private final int groups = starts.length - 1;

    /** The share of those who were in the set before, and that of the group. */
    private final double[] before = new double[groups];

    private final double[] joining = new double[groups];

    /** Each row's share of its group. */
    private final double[] within = new double[a.rows()];

    /** The cumulative hazard of earlier times, and that which the group itself is exposed to. */
    private final double[] earlier = new double[groups];

    private final double[] exposure = new double[groups];

    /** The mean weight of a group of events, and 0 for a censored row. */
    private final double[] meanWeight = new double[groups];

    private double value;

    Risks(double[] x) {
      double[] eta = new double[a.rows()];
      Kernels.times(a, x, eta);
      Kernels.axpy(1, offset, eta);
      double logTotal = 0;
      for (int g = 0; g < groups; g++) {
        double logBefore = opensStratum[starts[g]] ? Double.NEGATIVE_INFINITY : logTotal;
        double logGroup = share(g, eta);
        logTotal = logOfSum(logBefore, logGroup);
        before[g] = Math.exp(logBefore - logTotal);
        joining[g] = Math.exp(logGroup - logTotal);
        for (int i = starts[g]; events[starts[g]] && i < starts[g + 1]; i++) {
          meanWeight[g] += weights[i] / (starts[g + 1] - starts[g]);
        }
        for (int i = starts[g]; events[starts[g]] && i < starts[g + 1]; i++) {
          value += weights[i] * (logTotal - eta[i]) + meanWeight[g] * Math.log(atRisk(g, i));
        }
      }
      value = Double.isNaN(value) ? Double.POSITIVE_INFINITY : value;
      double hazard = 0;
      for (int g = groups - 1; g >= 0; g--) {
        earlier[g] = hazard;
        exposure[g] = hazard;
        for (int i = starts[g]; i < starts[g + 1]; i++) {
          exposure[g] += meanWeight[g] * fraction(g, i) / atRisk(g, i);
          hazard += meanWeight[g] / atRisk(g, i);
        }
        hazard *= before[g];
      }
    }

    /** Shares out a group's risk among its rows, and returns the logarithm of that risk. */
    private double share(int g, double[] eta) {
      double largest = Double.NEGATIVE_INFINITY;
      for (int i = starts[g]; i < starts[g + 1]; i++) {
        largest = Math.max(largest, eta[i]);
      }
      double sum = 0;
      for (int i = starts[g]; i < starts[g + 1]; i++) {
        within[i] = weights[i] * Math.exp(eta[i] - largest);
        sum += within[i];
      }
      for (int i = starts[g]; i < starts[g + 1]; i++) {
        within[i] /= sum;
      }
      return largest + Math.log(sum);
    }

    /** Returns with what fraction a group counts in the set that one of its rows stands for. */
    private double fraction(int g, int row) {
      return (starts[g + 1] - row) / (double) (starts[g + 1] - starts[g]);
    }

    private double atRisk(int g, int row) {
      return before[g] + fraction(g, row) * joining[g];
    }

    /**
     * Sums, over the events, the set's mean less the event's row. Means are held as deviations from
     * a row that dominates them, so the gradient keeps its digits as it vanishes under separation.
     */
    void writeGradient(double[] gradient) {
      double[] rows = a.values();
      double[] ofSet = new double[p];
      double[] ofGroup = new double[p];
      Arrays.fill(gradient, 0);
      for (int g = 0, anchor = 0; g < groups; g++) {
        int first = starts[g];
        double weight = meanWeight[g] * (starts[g + 1] - first);
        double pull = 0;
        Arrays.fill(ofGroup, 0);
        for (int i = first; i < starts[g + 1]; i++) {
          pull += meanWeight[g] * before[g] / atRisk(g, i);
          for (int j = 0; i > first && j < p; j++) {
            double deviation = rows[i * p + j] - rows[first * p + j];
            ofGroup[j] += within[i] * deviation;
            gradient[j] += (weight * within[i] - weights[i]) * deviation;
          }
        }
        boolean dominates = joining[g] > 0.5;
        for (int j = 0; j < p; j++) {
          double shift = (rows[first * p + j] - rows[anchor * p + j]) + (ofGroup[j] - ofSet[j]);
          gradient[j] -= pull * shift;
          ofSet[j] = dominates ? ofGroup[j] - before[g] * shift : ofSet[j] + joining[g] * shift;
        }
        anchor = dominates ? first : anchor;
      }
    }

    /**
     * Gives a group's first row the difference between its mean and the set's, and each other row
     * its difference from the group so far. If there is room, it notes the set's mean before each.
     */
    private double[] differences(double[] factors, double[] means) {
      double[] rows = a.values().clone();
      double[] setMean = new double[p];
      double[] groupMean = new double[p];
      for (int g = 0; g < groups; g++) {
        int first = starts[g];
        System.arraycopy(rows, first * p, groupMean, 0, p);
        double sum = within[first];
        for (int i = first + 1; i < starts[g + 1]; i++) {
          double part = within[i] == 0 ? 0 : within[i] / (sum + within[i]);
          factors[i] = sum * part * joining[g] * exposure[g];
          sum += within[i];
          Kernels.axpy(-1, groupMean, 0, rows, i * p, p);
          Kernels.axpy(part, rows, i * p, groupMean, 0, p);
        }
        if (opensStratum[first]) {
          Arrays.fill(setMean, 0);
        }
        if (means.length > 0) {
          System.arraycopy(setMean, 0, means, g * p, p);
        }
        System.arraycopy(groupMean, 0, rows, first * p, p);
        Kernels.axpy(-1, setMean, 0, rows, first * p, p);
        Kernels.axpy(joining[g], rows, first * p, setMean, 0, p);
        double hazard = earlier[g];
        for (int i = first; i < starts[g + 1]; i++) {
          hazard += meanWeight[g] * fraction(g, i) / (atRisk(g, i) * atRisk(g, i));
        }
        factors[first] = before[g] * joining[g] * hazard;
      }
      return rows;
    }

    OuterProducts information() {
      double[] factors = new double[a.rows()];
      return new OuterProducts(
          Matrix.dense(a.rows(), p, differences(factors, new double[0])), factors);
    }

    OuterProducts scores() {
      double[] means = new double[groups * p];
      double[] shifts = differences(new double[a.rows()], means);
      double[] residuals = new double[a.rows() * p];
      double[] earlierMeans = new double[p];
      for (int g = groups - 1; g >= 0; g--) {
        double[] exposedMeans = earlierMeans.clone();
        double[] average = new double[p];
        for (int i = starts[g]; i < starts[g + 1]; i++) {
          double[] mean = Arrays.copyOfRange(means, g * p, (g + 1) * p);
          Kernels.axpy(
              fraction(g, i) * joining[g] / atRisk(g, i), shifts, starts[g] * p, mean, 0, p);
          Kernels.axpy(1.0 / (starts[g + 1] - starts[g]), mean, average);
          Kernels.axpy(meanWeight[g] * fraction(g, i) / atRisk(g, i), mean, exposedMeans);
          Kernels.axpy(meanWeight[g] / atRisk(g, i), mean, earlierMeans);
        }
        for (int i = starts[g]; i < starts[g + 1]; i++) {
          double observed = events[i] ? weights[i] : 0;
          double share = within[i] * joining[g];
          Kernels.axpy(observed - share * exposure[g], a.values(), i * p, residuals, i * p, p);
          Kernels.axpy(-observed, average, 0, residuals, i * p, p);
          Kernels.axpy(share, exposedMeans, 0, residuals, i * p, p);
        }
        for (int j = 0; j < p; j++) {
          earlierMeans[j] *= before[g];
        }
      }
      double[] ones = new double[a.rows()];
      Arrays.fill(ones, 1);
      return new OuterProducts(Matrix.dense(a.rows(), p, residuals), ones);
    }
  }
}
