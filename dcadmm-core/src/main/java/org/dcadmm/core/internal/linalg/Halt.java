package org.dcadmm.core.internal.linalg;

import org.dcadmm.core.Status;

/** Ends a run early with a status, from wherever an agent finds that it cannot go on. */
public final class Halt extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final Status status;

  public Halt(Status status, String message) {
    super(message, null, false, false);
    this.status = status;
  }

  public Status status() {
    return status;
  }

  /** Returns the reason, as a sentence for the user. */
  public String reason() {
    return String.valueOf(getMessage());
  }
}
