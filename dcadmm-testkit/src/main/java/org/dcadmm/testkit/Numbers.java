package org.dcadmm.testkit;

import java.util.Arrays;
import org.dcadmm.api.Message;
import org.jspecify.annotations.Nullable;

/** An immutable copy of numbers, equal to another just if their bits are. */
final class Numbers {
  private final double[] values;

  Numbers(double[] buffer, int length) {
    values = Arrays.copyOf(buffer, length);
  }

  Numbers(Message message) {
    this(message.numbers(), message.length());
  }

  double[] toArray() {
    return values.clone();
  }

  /** Returns them as a message whose buffer is longer, as a reused one may be. */
  Message toMessage() {
    Message message = new Message();
    Arrays.fill(message.reserve(values.length + 1), Double.NaN);
    System.arraycopy(values, 0, message.reserve(values.length), 0, values.length);
    return message;
  }

  int length() {
    return values.length;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Numbers numbers && Arrays.equals(values, numbers.values);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(values);
  }

  @Override
  public String toString() {
    return Arrays.toString(values);
  }
}
