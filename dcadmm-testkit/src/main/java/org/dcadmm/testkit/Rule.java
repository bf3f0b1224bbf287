package org.dcadmm.testkit;

import java.util.Arrays;
import java.util.function.Supplier;
import org.junit.jupiter.api.Assertions;

/** A numbered rule, in whose name a check fails. */
record Rule(String id) {
  /** Fails unless the condition holds. Each {} in the complaint stands for the next input. */
  void require(boolean condition, String complaint, Object... inputs) {
    if (!condition) {
      Assertions.fail(describe(complaint, inputs));
    }
  }

  /** Calls the plug-in, so that an exception is reported with the inputs that caused it. */
  <T> T attempt(Supplier<T> action, String call, Object... inputs) {
    try {
      return action.get();
    } catch (RuntimeException e) {
      throw new AssertionError(describe(call, inputs) + " failed: " + e, e);
    }
  }

  private String describe(String template, Object... inputs) {
    String[] pieces = template.split("\\{}", -1);
    StringBuilder text = new StringBuilder(id).append(": ").append(pieces[0]);
    for (int i = 1; i < pieces.length; i++) {
      text.append(show(inputs[i - 1])).append(pieces[i]);
    }
    return text.toString();
  }

  private static String show(Object input) {
    if (input instanceof double[] vector) {
      return Arrays.toString(vector);
    }
    return input instanceof Object[] rows ? Arrays.deepToString(rows) : input.toString();
  }
}
