package org.dcadmm.core.internal.linalg;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/** Arithmetic on whole arrays. */
public final class Vectors {

  /** The unit roundoff: the largest relative error of one operation. */
  public static final double ROUNDOFF = Math.ulp(1.0) / 2;

  private Vectors() {}

  /** Returns the vector with the given entries. */
  public static double[] of(int length, IntToDoubleFunction entry) {
    double[] vector = new double[length];
    Arrays.setAll(vector, entry);
    return vector;
  }

  /** Returns a multiple of a vector. */
  public static double[] times(double factor, double[] a) {
    double[] product = a.clone();
    scale(factor, product);
    return product;
  }

  /** Returns a size over its scale, which is 0 for no size even on no scale. */
  public static double ratio(double size, double scale) {
    return size == 0 ? 0 : size / scale;
  }

  public static double dot(double[] a, double[] b) {

    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += a[j] * b[j];
    }
    return sum;
  }

  /** Returns Σ weights[j]·a[j]². */
  public static double weightedSquares(double[] weights, double[] a) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += weights[j] * a[j] * a[j];
    }
    return sum;
  }

  /** Returns the Euclidean norm, even where squares would overflow or vanish. */
  public static double norm(double[] a) {
    double squares = dot(a, a);
    if (squares > 1e-280 && squares < 1e280) {
      return Math.sqrt(squares);
    }
    double largest = maxAbs(a);
    if (largest == 0 || !Double.isFinite(largest)) {
      return largest;
    }
    double sum = 0;
    for (double value : a) {
      sum += (value / largest) * (value / largest);
    }
    return largest * Math.sqrt(sum);
  }

  public static double distance(double[] a, double[] b) {
    double sum = 0;
    for (int j = 0; j < a.length; j++) {
      sum += (a[j] - b[j]) * (a[j] - b[j]);
    }
    return sum == Double.POSITIVE_INFINITY ? norm(difference(a, b)) : Math.sqrt(sum);
  }

  /** Returns the largest magnitude, or NaN if there is one. */
  public static double maxAbs(double[] a) {
    double largest = 0;
    for (double value : a) {
      largest = Math.max(largest, Math.abs(value));
    }
    return largest;
  }

  /** Returns the largest magnitude when each entry is measured in its own unit. */
  public static double maxAbsIn(double[] units, double[] a) {
    double largest = 0;
    for (int j = 0; j < a.length; j++) {
      double size = Math.abs(a[j]);
      if (size > largest * units[j]) {
        largest = size / units[j];
      }
    }
    return largest;
  }

  public static boolean isFinite(double[] a) {
    double zero = 0;
    for (double value : a) {
      zero += 0 * value;
    }
    return zero == 0;
  }

  /** Adds factor·a to sum. */
  public static void addScaled(double factor, double[] a, double[] sum) {
    for (int j = 0; j < a.length; j++) {
      sum[j] += factor * a[j];
    }
  }

  public static void scale(double factor, double[] a) {
    for (int j = 0; j < a.length; j++) {
      a[j] *= factor;
    }
  }

  public static void copy(double[] from, double[] to) {
    System.arraycopy(from, 0, to, 0, from.length);
  }

  public static double[] difference(double[] a, double[] b) {
    double[] difference = a.clone();
    addScaled(-1, b, difference);
    return difference;
  }

  public static double[] filled(int length, double value) {
    double[] a = new double[length];
    Arrays.fill(a, value);
    return a;
  }

  /** Returns the mean, with the very bits of any entry on which all the vectors agree. */
  public static double[] mean(List<double[]> vectors) {
    double[] first = vectors.get(0);
    double[] mean = first.clone();
    for (double[] vector : vectors) {
      for (int j = 0; j < mean.length; j++) {
        mean[j] += (vector[j] - first[j]) / vectors.size();
      }
    }
    return mean;
  }

  /** Returns the arrays one after another. */
  public static double[] joined(double[]... parts) {
    double[] whole = new double[Arrays.stream(parts).mapToInt(part -> part.length).sum()];
    int position = 0;
    for (double[] part : parts) {
      System.arraycopy(part, 0, whole, position, part.length);
      position += part.length;
    }
    return whole;
  }

  /** Refills the parts from an array that {@link #joined} them. */
  public static void split(double[] whole, double[]... parts) {
    int position = 0;
    for (double[] part : parts) {
      System.arraycopy(whole, position, part, 0, part.length);
      position += part.length;
    }
  }

  public static double geometricMean(double[] a) {
    return StrictMath.exp(Arrays.stream(a).map(StrictMath::log).sum() / a.length);
  }

  public static double clamp(double value, double lower, double upper) {
    return value < lower ? lower : value > upper ? upper : value;
  }

  /** Moves a value towards 0 by the threshold, and no further. */
  public static double shrink(double value, double threshold) {
    // Signs are unpredictable, so this is quicker than the branches of clamp.
    return value - Math.min(Math.max(value, -threshold), threshold);
  }
}
