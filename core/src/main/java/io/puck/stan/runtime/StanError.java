package io.puck.stan.runtime;

/**
 * A fault in a running program. A rejection gives the point zero density; any other ends the run.
 */
public final class StanError extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final boolean fatal;

  private StanError(String message, boolean fatal) {
    super(message, null, false, false);
    this.fatal = fatal;
  }

  public static StanError rejection(String message) {
    return new StanError(message, false);
  }

  public static StanError fatal(String message) {
    return new StanError(message, true);
  }

  /** Rejects a value that is outside a function's domain. */
  public static StanError outside(String what, double value, String requirement) {
    return rejection(what + " is " + Printing.exact(value) + ", but must be " + requirement + ".");
  }

  static StanError index(int index, int size) {
    return fatal(
        "index "
            + (index == Integer.MIN_VALUE ? "has no value yet; it" : index)
            + (size == 0
                ? " is out of range: there are no elements."
                : " is outside 1 to " + size + "."));
  }

  static StanError mismatch(String what, Tensor a, Tensor b) {
    return fatal(what + ": the sizes " + a.shape() + " and " + b.shape() + " do not match.");
  }

  public boolean isFatal() {
    return fatal;
  }
}
