package org.dcadmm.benchmarks;

/** A solver that already holds the data in its own form, so that only fitting is timed. */
@FunctionalInterface
interface Fitter {
  /** Returns the coefficients, from a cold start, at the solver's own kind of tolerance. */
  double[] fit(double tolerance);

  default Timed<double[]> timed(double tolerance) {
    return Timed.of(() -> fit(tolerance));
  }
}
