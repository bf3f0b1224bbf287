package org.dcadmm.core.internal.kkt;

/** Says that Newton steps would not fit in memory or in a message. All agents find so together. */
public final class TooLarge extends RuntimeException {
  private static final long serialVersionUID = 1L;

  TooLarge(String reason) {
    super(reason, null, false, false);
  }

  /** Returns the reason, as a clause. */
  public String reason() {
    return String.valueOf(getMessage());
  }
}
