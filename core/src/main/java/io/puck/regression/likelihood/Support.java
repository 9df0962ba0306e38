package io.puck.regression.likelihood;

import io.puck.math.Special;
import io.puck.table.Cells;
import org.jspecify.annotations.Nullable;

/** The values that a response can take, and the form in which a {@link Likelihood} takes them. */
public enum Support {
  REAL,
  /** Stored as its log. */
  POSITIVE,
  /** Stored as its log odds. */
  PROPORTION,
  /** Stored as its log, which for 0 is minus infinity. */
  ZERO_OR_POSITIVE,
  /** Stored as its log odds, likewise. */
  ZERO_OR_PROPORTION,
  BINARY,
  /** Out of a number of trials. */
  SUCCESSES,
  COUNT,
  /** Categories from 1, which are stored from 0. */
  ORDERED,
  /** Categories that come as their positions from 0, and are stored so. */
  UNORDERED;

  /** Whether every response has a density, and none a mass. */
  public boolean isContinuous() {
    return this == REAL || this == POSITIVE || this == PROPORTION;
  }

  public boolean isDiscrete() {
    return !isContinuous() && this != ZERO_OR_POSITIVE && this != ZERO_OR_PROPORTION;
  }

  /** The stored value above which the responses of at least y lie; NaN if all do. */
  public double before(double y) {
    return this == REAL
        ? (y == Double.NEGATIVE_INFINITY ? Double.NaN : y)
        : y <= 0 ? Double.NaN : isDiscrete() ? Math.ceil(y) - 1 : store(y);
  }

  private double top(double trials) {
    return this == SUCCESSES
        ? trials
        : this == PROPORTION || this == ZERO_OR_PROPORTION ? 1 : Double.POSITIVE_INFINITY;
  }

  /** Whether the responses from one value to another have any mass. */
  public boolean hasAny(double low, double high, double trials) {
    double from = this == REAL ? low : Math.max(low, 0);
    double to = Math.min(high, top(trials));
    return isDiscrete() ? Math.ceil(from) <= Math.floor(to) && Double.isFinite(from) : from < to;
  }

  /** The stored value up to which the responses of at most y lie; NaN if all do. */
  public double upTo(double y, double trials) {
    return y >= top(trials) ? Double.NaN : isDiscrete() ? Math.floor(y) : store(y);
  }

  public double store(double y) {
    return switch (this) {
      case POSITIVE, ZERO_OR_POSITIVE -> Math.log(y);
      case PROPORTION, ZERO_OR_PROPORTION -> Math.log(y / (1 - y));
      case ORDERED -> y - 1;
      default -> y;
    };
  }

  /** The inverse of {@link #store}, but with every category counted from 1. */
  public double restore(double stored) {
    return switch (this) {
      case POSITIVE, ZERO_OR_POSITIVE -> Math.exp(stored);
      case PROPORTION, ZERO_OR_PROPORTION -> Special.sigmoid(stored);
      case ORDERED, UNORDERED -> stored + 1;
      default -> stored;
    };
  }

  /** What a finite response must be, if this one is not; otherwise null. */
  public @Nullable String unmet(double y, double trials) {
    boolean count = y >= 0 && y == Math.rint(y);
    return switch (this) {
      case REAL, UNORDERED -> null;
      case POSITIVE -> y > 0 ? null : "a number above 0";
      case PROPORTION -> y > 0 && y < 1 ? null : "a number above 0 and below 1";
      case ZERO_OR_POSITIVE -> y >= 0 ? null : "a number of at least 0";
      case ZERO_OR_PROPORTION -> y >= 0 && y < 1 ? null : "a number of at least 0 and below 1";
      case BINARY -> y == 0 || y == 1 ? null : "0 or 1";
      case SUCCESSES ->
          count && y <= trials
              ? null
              : "a whole number from 0 to the number of trials, " + Cells.show(trials);
      case COUNT -> count ? null : "a whole number of at least 0";
      case ORDERED -> count && y > 0 ? null : "a whole number of at least 1";
    };
  }
}
