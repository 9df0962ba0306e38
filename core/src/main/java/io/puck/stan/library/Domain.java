package io.puck.stan.library;

/** The values that an argument may take. Any other rejects the proposal. */
public enum Domain {
  NUMBER("$ == $", "a number"),
  FINITE("$ - $ == 0", "finite"),
  POSITIVE("$ > 0 && $ <= Double.MAX_VALUE", "positive and finite"),
  ABOVE_ZERO("$ > 0", "positive"),
  NONNEGATIVE("$ >= 0", "at least 0"),
  PROBABILITY("$ >= 0 && $ <= 1", "between 0 and 1"),
  PROPORTION("$ > 0 && $ < 1", "above 0 and below 1");

  private final String condition;
  public final String requirement;

  Domain(String condition, String requirement) {
    this.condition = condition;
    this.requirement = requirement;
  }

  /** The test of a value, in Java. */
  public String condition(String value) {
    return condition.replace("$", value);
  }
}
