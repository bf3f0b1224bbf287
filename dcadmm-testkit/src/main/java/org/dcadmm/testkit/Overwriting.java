package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.function.Consumer;

/** O9 and C6: what a call leaves in an array does not depend on what was there before. */
final class Overwriting {
  private Overwriting() {}

  /** Makes the call, for the given input, on two arrays with different contents. */
  static void check(Rule rule, String name, double[] input, int length, Consumer<double[]> call) {
    double[] first = Vectors.unwritten(length);
    double[] second = new double[length];
    for (double[] output : new double[][] {first, second}) {
      rule.attempt(
          () -> {
            call.accept(output);
            return output;
          },
          "{} at {}",
          name,
          input);
    }
    int entry = Arrays.mismatch(first, second);
    rule.require(
        entry < 0,
        "at {}, entry {} of {} is left unwritten or added to; overwrite every entry, even where it is 0 or equals the input",
        input,
        entry,
        name);
  }
}
