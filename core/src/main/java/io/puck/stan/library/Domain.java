package io.puck.stan.library;

/** The values that an argument may take. Any other rejects the proposal. */
public enum Domain {
  NUMBER(Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, "a number"),
  FINITE(-Double.MAX_VALUE, Double.MAX_VALUE, "finite"),
  POSITIVE(Double.MIN_VALUE, Double.MAX_VALUE, "positive and finite"),
  ABOVE_ZERO(Double.MIN_VALUE, Double.POSITIVE_INFINITY, "positive"),
  NONNEGATIVE(0, Double.POSITIVE_INFINITY, "at least 0"),
  PROBABILITY(0, 1, "between 0 and 1"),
  PROPORTION(Double.MIN_VALUE, Math.nextDown(1.0), "above 0 and below 1");

  /** The least and greatest values, in Java. */
  public final String low;

  public final String high;
  public final String requirement;
  private final boolean hasTop;

  Domain(double low, double high, String requirement) {
    this.low = literal(low);
    this.high = literal(high);
    this.hasTop = Double.isFinite(high);
    this.requirement = requirement;
  }

  private static String literal(double bound) {
    return Double.isFinite(bound)
        ? Double.toString(bound)
        : bound > 0 ? "Double.POSITIVE_INFINITY" : "Double.NEGATIVE_INFINITY";
  }

  /** The test of a value, in Java. */
  public String condition(String value) {
    return value + " >= " + low + (hasTop ? " && " + value + " <= " + high : "");
  }
}
