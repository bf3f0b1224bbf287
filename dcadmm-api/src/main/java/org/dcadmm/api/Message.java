package org.dcadmm.api;

import org.jspecify.annotations.Nullable;

/** The numbers that an agent sends in one round. Its buffer is reused from round to round. */
public final class Message {
  private double[] numbers = new double[0];
  private int length;
  private int @Nullable [] recipients;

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

  /**
   * Addresses a consensus node's message to some out-neighbours only, or to none. Only those links
   * carry it, and only they are counted. Each round's message begins addressed to all.
   *
   * @param outNeighbours their positions, from 0 to the out-degree, exclusive, without repeats. The
   *     array is kept, and must not change during the round
   */
  public void sendTo(int... outNeighbours) {
    recipients = outNeighbours;
  }

  /** Addresses the message to every out-neighbour. */
  public void sendToAll() {
    recipients = null;
  }

  /** Returns what {@link #sendTo} was given, or null if the message is for every out-neighbour. */
  public int @Nullable [] recipients() {
    return recipients;
  }
}
