package org.dcadmm.api;

/** The numbers that an agent sends in one round. Its buffer is reused from round to round. */
public final class Message {
  private double[] numbers = new double[0];
  private int length;

  /** Creates an empty message. */
  public Message() {}

  /**
   * Sets the length and returns the buffer to fill from index 0. The buffer may be longer than
   * that, and its contents are arbitrary.
   */
  public double[] reserve(int length) {
    if (numbers.length < length) {
      numbers = new double[length];
    }
    this.length = length;
    return numbers;
  }

  /** Returns the buffer, of which the first {@link #length} numbers count. Do not change it. */
  public double[] numbers() {
    return numbers;
  }

  /** Returns how many numbers the message has. */
  public int length() {
    return length;
  }
}
