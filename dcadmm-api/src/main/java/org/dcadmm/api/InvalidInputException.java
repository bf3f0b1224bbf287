package org.dcadmm.api;

/** Input that cannot be used. The message says what is wrong, where, and the way out. */
public final class InvalidInputException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** Creates the exception with a message meant for the user. */
  public InvalidInputException(String message) {
    super(message);
  }

  /** Creates the exception with a message meant for the user, and what led to it. */
  public InvalidInputException(String message, Throwable cause) {
    super(message, cause);
  }
}
