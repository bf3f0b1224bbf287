package org.dcadmm.core;

/**
 * One condition or theorem, and whether it holds for a run.
 *
 * @param name a fixed key, such as {@code assumption-1} or {@code theorem-3}
 * @param subject what it is about, in a few words
 * @param verdict whether it holds
 * @param detail the reason, with the figures behind it
 */
public record Guarantee(String name, String subject, Verdict verdict, String detail) {
  /** What is known of a condition. */
  public enum Verdict {
    /** It was computed, or follows from what the parts declare; the detail says which. */
    HOLDS,
    /** It is false here. A theorem is violated when one of its conditions is. */
    VIOLATED,
    /** It was only sampled, or cannot be told. */
    UNKNOWN
  }
}
