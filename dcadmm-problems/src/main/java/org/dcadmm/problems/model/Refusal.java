package org.dcadmm.problems.model;

import java.util.function.Supplier;
import org.dcadmm.api.InvalidInputException;

/** A fault at some place in an expression, on its way to the code that knows whose that is. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  Refusal(String place, String message) {
    super(", at " + place + ": " + message);
  }

  /** Runs a step, and begins any refusal with a subject such as "Agent 'a', cost". */
  static <T> T naming(Supplier<String> subject, Supplier<T> step) {
    try {
      return step.get();
    } catch (Refusal e) {
      throw new InvalidInputException(subject.get() + e.getMessage(), e);
    } catch (InvalidInputException e) {
      throw new InvalidInputException(subject.get() + ": " + e.getMessage(), e);
    }
  }

  static String entries(int count) {
    return count + (count == 1 ? " entry" : " entries");
  }
}
