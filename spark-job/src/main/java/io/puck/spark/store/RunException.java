package io.puck.spark.store;

/**
 * A fit cannot go on, for a reason that its message gives in full and that is no fault of the
 * input.
 */
public final class RunException extends RuntimeException {
  private static final long serialVersionUID = 1;

  public RunException(String message) {
    super(message);
  }
}
