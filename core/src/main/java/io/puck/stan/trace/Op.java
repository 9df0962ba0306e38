package io.puck.stan.trace;

import io.puck.math.Elementary;

/** What a node of a trace computes. */
public enum Op {
  COORDINATE,
  CONSTANT,
  /** One of the values that the {@link #CALL} before it gives. */
  RESULT,
  /** A matrix operation or transform that has a reverse sweep of its own. */
  CALL,
  /** A constant, plus a multiple of each operand. */
  LINEAR,
  /** A function of the library that is not listed here. */
  FUNCTION,
  /** Ends the replay if its operand is outside a range. */
  GUARD,
  PRODUCT,
  MAX,
  /** The larger of two values, as a shift that cancels out, and so has no slope. */
  SHIFT,
  SQUARE,
  INV,
  SQRT,
  ABS,
  EXP,
  LOG,
  LOG1P,
  LOG1P_EXP,
  INV_LOGIT,
  LOG_SUM_EXP;

  /** Whether nothing is scheduled to compute it. */
  boolean isLeaf() {
    return this == COORDINATE || this == CONSTANT || this == RESULT;
  }

  /** Whether it takes an exponential or a logarithm, or may. */
  boolean isCostly() {
    return this == FUNCTION || compareTo(EXP) >= 0;
  }

  /** Whether its value is never finite unless its operands are. */
  boolean spreadsInfinity() {
    return this == LINEAR || this == PRODUCT || this == SQUARE || this == LOG;
  }

  /** For {@link #PRODUCT} and those after it. A function of one value ignores {@code y}. */
  double value(double x, double y) {
    return switch (this) {
      case PRODUCT -> x * y;
      case MAX, SHIFT -> Math.max(x, y);
      case SQUARE -> x * x;
      case INV -> 1 / x;
      case SQRT -> Math.sqrt(x);
      case ABS -> Math.abs(x);
      case EXP -> Math.exp(x);
      case LOG -> Math.log(x);
      case LOG1P -> Elementary.log1p(x);
      case LOG1P_EXP -> Math.max(x, 0) + Elementary.log1p(Math.exp(-Math.abs(x)));
      case INV_LOGIT -> 1 / (1 + Math.exp(-x));
      case LOG_SUM_EXP -> Elementary.logSumExp(x, y);
      default -> throw new IllegalStateException(name());
    };
  }

  /** By {@code x}, given the value {@code f}. The functions of two values are symmetric. */
  double slope(double x, double y, double f) {
    return switch (this) {
      case PRODUCT -> y;
      case MAX -> 0.5 + 0.5 * Math.signum(x - y);
      case SHIFT -> 0;
      case SQUARE -> 2 * x;
      case INV -> -f * f;
      case SQRT -> f == 0 ? 0 : 0.5 / f;
      case ABS -> Math.signum(x);
      case EXP -> f;
      case LOG -> 1 / x;
      case LOG1P -> 1 / (1 + x);
      case LOG1P_EXP -> 1 / (1 + Math.exp(-x));
      case LOG_SUM_EXP -> 1 / (1 + Math.exp(y - x));
      case INV_LOGIT -> x < 0 ? f * (1 - f) : f * f * Math.exp(-x);
      default -> throw new IllegalStateException(name());
    };
  }
}
