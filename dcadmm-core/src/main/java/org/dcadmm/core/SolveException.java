package org.dcadmm.core;

/** A run that could not go on, such as one whose plug-in threw. The message names the culprit. */
public final class SolveException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception. */
  public SolveException(String message) {
    super(message);
  }

  /** Creates the exception with what led to it. */
  public SolveException(String message, Throwable cause) {
    super(message, cause);
  }
}
