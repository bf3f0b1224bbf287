package org.dcadmm.core.internal.comm;

/** What has been sent: rounds, messages (one for each link used in a round), and their contents. */
public record Traffic(long rounds, long messages, long numbers, long bits) {
  /** Describes messages in which nothing was packed. */
  public Traffic(long rounds, long messages, long numbers) {
    this(rounds, messages, numbers, Double.SIZE * numbers);
  }
}
