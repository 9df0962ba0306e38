package io.puck.model;

/** A fault in the data, model or settings. The message names the cause; the command exits 2. */
public final class BadInputException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** Takes a message for the user, who will see no stack trace. */
  public BadInputException(String message) {
    super(message);
  }
}
