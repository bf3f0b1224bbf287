package org.dcadmm.cli.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** The least, the median and the greatest of several curves, at one place across. */
record Band(double x, double least, double median, double most) {
  /** Places that are closer than this factor are a pixel or two apart on a logarithmic axis. */
  private static final double SPACING = 1.015;

  /**
   * Returns the band from where all curves have begun. Each keeps its value until its next point,
   * and its last one for good, so none is credited with progress before it was seen.
   */
  static <T> List<Band> of(List<List<T>> curves, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    List<List<T>> sorted =
        curves.stream()
            .filter(curve -> !curve.isEmpty())
            .map(curve -> curve.stream().sorted(Comparator.comparingDouble(x)).toList())
            .toList();
    double begun =
        sorted.stream().mapToDouble(curve -> x.applyAsDouble(curve.get(0))).reduce(0, Math::max);
    double[] places =
        sorted.stream()
            .flatMap(List::stream)
            .mapToDouble(x)
            .filter(at -> at >= begun)
            .sorted()
            .toArray();
    int[] reached = new int[sorted.size()];
    double[] values = new double[sorted.size()];
    List<Band> band = new ArrayList<>();
    double next = 0;
    for (int k = 0; k < places.length; k++) {
      if (places[k] < next && k < places.length - 1) {
        continue;
      }
      for (int c = 0; c < values.length; c++) {
        List<T> curve = sorted.get(c);
        while (reached[c] + 1 < curve.size()
            && x.applyAsDouble(curve.get(reached[c] + 1)) <= places[k]) {
          reached[c]++;
        }
        values[c] = y.applyAsDouble(curve.get(reached[c]));
      }
      Arrays.sort(values);
      band.add(
          new Band(
              places[k], values[0], Median.of(Arrays.stream(values)), values[values.length - 1]));
      next = SPACING * places[k];
    }
    return band;
  }
}
