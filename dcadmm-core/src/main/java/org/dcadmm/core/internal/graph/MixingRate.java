package org.dcadmm.core.internal.graph;

import java.util.SplittableRandom;

/**
 * The second largest eigenvalue modulus of the push-sum matrix P.
 *
 * <p>P keeps sums, so on the vectors that sum to zero it has all its eigenvalues but the leading 1.
 * Arnoldi's method finds the largest there. It is run on rising powers of P, which spread crowded
 * eigenvalues apart, until two estimates agree or the budget is spent.
 *
 * <p>EJML's eigenvalues are dense, and take 840 ms for 500 agents against 5 ms.
 */
public final class MixingRate {
  private static final int BASIS = 20;
  private static final int POWER_GROWTH = 3;

  /** Links visited for the last power. A graph too large for that still gets the second power. */
  private static final double BUDGET = 3e7;

  /** Two estimates agree within this share of their distance from 1. */
  private static final double AGREEMENT = 1e-4;

  private final Digraph graph;
  private final int n;
  private final double[] shares;
  private final double[] start;
  private boolean exhausted;

  private MixingRate(Digraph graph) {
    this.graph = graph;
    n = graph.size();
    shares = new double[n];
    start = new double[n];
    var random = new SplittableRandom(1);
    for (int i = 0; i < n; i++) {
      start[i] = random.nextDouble();
    }
    centre(start);
  }

  /** Returns the rate, from 0 to 1. */
  public static double of(Digraph graph) {
    return Math.min(1, graph.isCirculant() ? ofCirculant(graph) : new MixingRate(graph).estimate());
  }

  /** The eigenvalues of a circulant matrix are the Fourier transform of a row. */
  private static double ofCirculant(Digraph graph) {
    int n = graph.size();
    int[] hops = graph.out[0];
    if (hops.length == n - 1) {
      return 0;
    }
    double[] cosine = new double[n];
    double[] sine = new double[n];
    for (int k = 0; k < n; k++) {
      cosine[k] = StrictMath.cos(2 * Math.PI * k / n);
      sine[k] = StrictMath.sin(2 * Math.PI * k / n);
    }
    double largest = 0;
    for (long frequency = 1; frequency <= n / 2; frequency++) {
      double real = 1;
      double imaginary = 0;
      for (int hop : hops) {
        real += cosine[(int) (frequency * hop % n)];
        imaginary += sine[(int) (frequency * hop % n)];
      }
      largest = Math.max(largest, real * real + imaginary * imaginary);
    }
    return Math.sqrt(largest) / (1 + hops.length);
  }

  private double estimate() {
    double rate = arnoldi(1, 1);
    if (exhausted) {
      return rate;
    }
    double costOfAPower = BASIS * (3.0 * n + graph.links());
    for (int power = POWER_GROWTH; ; power *= POWER_GROWTH) {
      double previous = rate;
      rate = arnoldi(power, Math.min(1, rate));
      boolean agreed = Math.abs(rate - previous) <= AGREEMENT * Math.abs(1 - rate) + 1e-14;
      if (agreed || rate == 0 || costOfAPower * power * POWER_GROWTH > BUDGET) {
        return rate;
      }
    }
  }

  /** Estimates the rate from (P / guess)^power; the guess keeps the vectors from underflowing. */
  private double arnoldi(int power, double guess) {
    double[][] basis = new double[BASIS + 1][];
    double[][] projected = new double[BASIS][BASIS];
    basis[0] = start.clone();
    normalise(basis[0]);
    exhausted = false;
    for (int j = 0; j < BASIS && !exhausted; j++) {
      double[] next = basis[j].clone();
      for (int k = 0; k < power; k++) {
        mix(next, 1 / guess);
      }
      double before = Math.sqrt(dot(next, next));
      for (int pass = 0; pass < 2; pass++) { // once is not enough after heavy cancellation
        centre(next);
        for (int i = 0; i <= j; i++) {
          projected[i][j] += removeComponent(next, basis[i]);
        }
      }
      double after = normalise(next);
      exhausted = !(after > 1e-10 * before);
      if (j + 1 < BASIS && !exhausted) {
        projected[j + 1][j] = after;
      }
      basis[j + 1] = next;
    }
    return guess * StrictMath.exp(logSpectralRadius(projected) / power);
  }

  private void mix(double[] x, double scale) {
    for (int i = 0; i < n; i++) {
      shares[i] = scale * x[i] / (1 + graph.out[i].length);
    }
    for (int i = 0; i < n; i++) {
      double sum = shares[i];
      for (int from : graph.in[i]) {
        sum += shares[from];
      }
      x[i] = sum;
    }
    centre(x); // or rounding would bring the leading eigenvalue back
  }

  /** Gelfand's formula, ln ρ = lim ln ‖H^k‖ / k, by repeated squaring. */
  private static double logSpectralRadius(double[][] matrix) {
    // EJML's QR algorithm agrees, but loading it adds 12 ms to a solve.
    double log = 0;
    for (int squarings = 0; squarings < 40; squarings++) {
      double norm = 0;
      for (double[] row : matrix) {
        norm += dot(row, row);
      }
      if (norm == 0) {
        return Double.NEGATIVE_INFINITY;
      }
      log += Math.scalb(StrictMath.log(norm), -squarings - 1);
      double[][] square = new double[BASIS][BASIS];
      for (int i = 0; i < BASIS; i++) {
        for (int k = 0; k < BASIS; k++) {
          add(square[i], matrix[i][k] / norm, matrix[k]);
        }
      }
      matrix = square;
    }
    return log;
  }

  private static void centre(double[] x) {
    double sum = 0;
    for (double value : x) {
      sum += value;
    }
    double mean = sum / x.length;
    for (int i = 0; i < x.length; i++) {
      x[i] -= mean;
    }
  }

  private static double removeComponent(double[] x, double[] unit) {
    double component = dot(x, unit);
    add(x, -component, unit);
    return component;
  }

  private static double normalise(double[] x) {
    double norm = Math.sqrt(dot(x, x));
    for (int i = 0; i < x.length; i++) {
      x[i] /= norm;
    }
    return norm;
  }

  private static void add(double[] x, double factor, double[] y) {
    for (int i = 0; i < x.length; i++) {
      x[i] += factor * y[i];
    }
  }

  private static double dot(double[] x, double[] y) {
    double sum = 0;
    for (int i = 0; i < x.length; i++) {
      sum += x[i] * y[i];
    }
    return sum;
  }
}
