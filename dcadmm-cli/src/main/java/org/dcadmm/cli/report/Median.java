package org.dcadmm.cli.report;

import java.util.stream.DoubleStream;

/** The middle of some values, one for each seed. */
final class Median {
  private Median() {}

  /** Takes at least one value. An infinite one, for what was never reached, counts as large. */
  static double of(DoubleStream values) {
    double[] sorted = values.sorted().toArray();
    double low = sorted[(sorted.length - 1) / 2];
    double high = sorted[sorted.length / 2];
    return low == high ? low : low / 2 + high / 2;
  }
}
