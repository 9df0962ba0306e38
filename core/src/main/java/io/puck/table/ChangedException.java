package io.puck.table;

/** A pass over a source has not found the rows that the first did, so the work must start again. */
public final class ChangedException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String version;

  /**
   * @param message a clause that says what changed
   * @param version identifies the rows that were expected, in whatever order
   */
  public ChangedException(String message, String version) {
    super(message);
    this.version = version;
  }

  public String version() {
    return version;
  }
}
