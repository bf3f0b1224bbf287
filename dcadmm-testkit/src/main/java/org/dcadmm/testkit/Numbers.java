package org.dcadmm.testkit;

import java.util.Arrays;
import org.dcadmm.api.Message;
import org.jspecify.annotations.Nullable;

/** An immutable copy of numbers, equal to another just if their bits are. */
final class Numbers {
  private final double[] values;

  /** A message's packed numbers, in a message without doubles. */
  private final Message packed = new Message();

  Numbers(double[] buffer, int length) {
    values = Arrays.copyOf(buffer, length);
  }

  Numbers(Message message) {
    this(message.numbers(), message.length());
    packed.copyFrom(message);
    packed.reserve(0);
    packed.sendToAll();
  }

  double[] toArray() {
    return values.clone();
  }

  /** Returns them as a message whose buffer is longer, as a reused one may be. */
  Message toMessage() {
    Message message = new Message();
    message.copyFrom(packed);
    Arrays.fill(message.reserve(values.length + 1), Double.NaN);
    System.arraycopy(values, 0, message.reserve(values.length), 0, values.length);
    return message;
  }

  int length() {
    return values.length;
  }

  boolean isEmpty() {
    return values.length == 0 && packed.bits() == 0;
  }

  /** Returns the packed bits, in the order packed. */
  private String bits() {
    StringBuilder bits = new StringBuilder();
    for (long at = 0; at < packed.bits(); at++) {
      bits.append(packed.unpack(at, 1));
    }
    return bits.toString();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Numbers numbers
        && Arrays.equals(values, numbers.values)
        && bits().equals(numbers.bits());
  }

  @Override
  public int hashCode() {
    return 31 * Arrays.hashCode(values) + bits().hashCode();
  }

  @Override
  public String toString() {
    return Arrays.toString(values) + (packed.bits() == 0 ? "" : " and the bits " + bits());
  }
}
