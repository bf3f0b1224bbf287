package com.example.plugin;

import java.util.Arrays;
import java.util.OptionalDouble;
import org.dcadmm.api.ConstraintSet;

/** The vectors with x[0] ≤ x[1] ≤ …, projected on by pooling neighbours that are out of order. */
public record Ascending(int dimension) implements ConstraintSet {
  @Override
  public void project(double[] v, double[] result) {
    double[] means = new double[dimension];
    int[] starts = new int[dimension + 1];
    int pools = 0;
    for (int j = 0; j < dimension; j++) {
      double mean = v[j];
      while (pools > 0 && means[pools - 1] > mean) {
        pools--;
        double share = (starts[pools + 1] - starts[pools]) / (j + 1.0 - starts[pools]);
        mean += share * (means[pools] - mean);
      }
      means[pools++] = mean;
      starts[pools] = j + 1;
    }
    for (int k = 0; k < pools; k++) {
      Arrays.fill(result, starts[k], starts[k + 1], means[k]);
    }
  }

  @Override
  public OptionalDouble diameter() {
    return OptionalDouble.of(Double.POSITIVE_INFINITY);
  }
}
