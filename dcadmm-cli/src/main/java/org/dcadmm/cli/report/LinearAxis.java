package org.dcadmm.cli.report;

import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.dcadmm.io.internal.output.Text;

/** An axis for a count, from zero in round steps. */
record LinearAxis(double step, int steps, double length) implements Axis {
  private static final int MOST_STEPS = 6;

  static LinearAxis upTo(double count, double length) {
    double most = count >= MOST_STEPS ? count : MOST_STEPS;
    double decade = Math.pow(10, Math.floor(Math.log10(most / MOST_STEPS)));
    double step =
        decade
            * DoubleStream.of(1, 2, 5)
                .filter(m -> m * decade * MOST_STEPS >= most)
                .findFirst()
                .orElse(10);
    return new LinearAxis(step, (int) Math.ceil(most / step), length);
  }

  @Override
  public double place(double value) {
    return value / (step * steps) * length;
  }

  @Override
  public List<Tick> ticks() {
    return IntStream.rangeClosed(0, steps)
        .mapToObj(k -> new Tick(place(k * step), Text.number(k * step, 3)))
        .toList();
  }
}
