package org.dcadmm.cli.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.stream.IntStream;

/** A logarithmic axis between two powers of ten, laid over a span of pixels. */
record LogAxis(int low, int high, double length) implements Axis {
  private static final int MOST_LABELS = 11;

  /** Covers a range of positive numbers; an empty one gives 1 to 10. */
  static LogAxis covering(double least, double most, double length) {
    if (!(least <= most)) {
      return new LogAxis(0, 1, length);
    }
    int low = (int) Math.floor(Math.log10(least));
    return new LogAxis(low, Math.max(low + 1, (int) Math.ceil(Math.log10(most))), length);
  }

  @Override
  public double place(double value) {
    return placeOfPower(Math.log10(value));
  }

  private double placeOfPower(double power) {
    return (power - low) / (high - low) * length;
  }

  @Override
  public List<Tick> ticks() {
    int every = Integer.highestOneBit(2 * ((high - low + MOST_LABELS - 1) / MOST_LABELS) - 1);
    return IntStream.rangeClosed(low, high)
        .filter(power -> power % every == 0)
        .mapToObj(power -> new Tick(placeOfPower(power), label(power)))
        .toList();
  }

  private static String label(int power) {
    return power >= -2 && power <= 3
        ? BigDecimal.ONE.scaleByPowerOfTen(power).toPlainString()
        : "1e" + Integer.toString(power).replace('-', '−');
  }
}
