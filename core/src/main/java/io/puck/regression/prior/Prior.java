package io.puck.regression.prior;

import io.puck.math.Elementary;
import io.puck.math.Saddlepoint;
import io.puck.math.Special;
import io.puck.table.Cells;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/**
 * A prior distribution, with Stan's name and arguments. Densities are up to a constant. It is
 * truncated to lie from {@code lb} to {@code ub}.
 */
public record Prior(Distribution distribution, double[] arguments, double lb, double ub)
    implements Serializable {

  /** For a value whose density something else gives. */
  public static final Prior FLAT = of(Distribution.UNIFORM, -Double.MAX_VALUE, Double.MAX_VALUE);

  /** The distributions on offer. Every argument but a location or a bound must be above zero. */
  public enum Distribution {
    NORMAL("location, scale"),
    STUDENT_T("nu, location, scale"),
    CAUCHY("location, scale"),
    DOUBLE_EXPONENTIAL("location, scale"),
    LOGISTIC("location, scale"),
    EXPONENTIAL("rate"),
    GAMMA("shape, rate"),
    INV_GAMMA("shape, scale"),
    LOGNORMAL("location, scale"),
    UNIFORM("lower, upper"),
    BETA("alpha, beta"),
    /** Of a correlation matrix; as a density of one number, that of a matrix of two rows. */
    LKJ("eta");

    private final String signature;

    Distribution(String signature) {
      this.signature = signature;
    }

    String label() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Checks the arguments, throwing {@link IllegalArgumentException} with the reason. */
  public Prior {
    List<String> roles = List.of(distribution.signature.split(", ", -1));
    if (arguments.length != roles.size()) {
      throw new IllegalArgumentException(
          "write it as " + distribution.label() + "(" + distribution.signature + ")");
    }
    for (int i = 0; i < arguments.length; i++) {
      boolean anySign = List.of("location", "lower", "upper").contains(roles.get(i));
      if (!Double.isFinite(arguments[i]) || !(anySign || arguments[i] > 0)) {
        throw new IllegalArgumentException(
            "its " + roles.get(i) + " must be a finite number" + (anySign ? "" : " above 0"));
      }
    }
    if (distribution == Distribution.UNIFORM && arguments[0] >= arguments[1]) {
      throw new IllegalArgumentException("its lower bound must be below its upper bound");
    }
  }

  public static Prior of(Distribution distribution, double... arguments) {
    return new Prior(distribution, arguments, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /** Throws {@link IllegalArgumentException} if the bounds leave it nothing. */
  Prior within(double least, double most) {
    Prior bounded = new Prior(distribution, arguments, least, most);
    if (!(bounded.lower() < bounded.upper())) {
      throw new IllegalArgumentException("its bounds must be numbers, and leave it some values");
    }
    return bounded;
  }

  public double lower() {
    return Math.max(lb, least());
  }

  private double least() {
    return switch (distribution) {
      case NORMAL, STUDENT_T, CAUCHY, DOUBLE_EXPONENTIAL, LOGISTIC -> Double.NEGATIVE_INFINITY;
      case EXPONENTIAL, GAMMA, INV_GAMMA, LOGNORMAL, BETA -> 0;
      case LKJ -> -1;
      case UNIFORM -> arguments[0];
    };
  }

  public double upper() {
    return Math.min(ub, most());
  }

  private double most() {
    return switch (distribution) {
      case UNIFORM -> arguments[1];
      case BETA, LKJ -> 1;
      default -> Double.POSITIVE_INFINITY;
    };
  }

  public boolean isLogConcaveOnTheLine() {
    return Double.isInfinite(lb)
        && Double.isInfinite(ub)
        && (distribution == Distribution.NORMAL
            || distribution == Distribution.DOUBLE_EXPONENTIAL
            || distribution == Distribution.LOGISTIC);
  }

  /** The centre of a prior on the whole line; otherwise zero. */
  public double location() {
    return Double.isFinite(least()) ? 0 : arguments[arguments.length - 2];
  }

  /** The width of a prior on the whole line; otherwise infinite. */
  public double scale() {
    return Double.isFinite(least()) ? Double.POSITIVE_INFINITY : arguments[arguments.length - 1];
  }

  public double logDensity(double x) {
    double a = arguments[0];
    double b = arguments[arguments.length - 1];
    double z = (x - location()) / b;
    return switch (distribution) {
      case NORMAL -> -0.5 * z * z;
      case STUDENT_T -> -0.5 * (a + 1) * Elementary.log1pSquare(z, 1 / a);
      case CAUCHY -> -Elementary.log1pSquare(z, 1);
      case DOUBLE_EXPONENTIAL -> -Math.abs(z);
      case LOGISTIC -> -Special.softplus(z) - Special.softplus(-z);
      case EXPONENTIAL -> -a * x;
      case GAMMA ->
          a > Saddlepoint.LARGE
              ? Saddlepoint.logGammaDensity(a, b * x, Math.log(b) + Math.log(x))
              : (a - 1) * Math.log(x) - b * x;
      case INV_GAMMA ->
          a > Saddlepoint.LARGE
              ? Saddlepoint.logGammaDensity(a + 2, b / x, Math.log(b) - Math.log(x))
              : -(a + 1) * Math.log(x) - b / x;
      case LOGNORMAL -> {
        double logZ = (Math.log(x) - a) / b;
        yield -0.5 * logZ * logZ - Math.log(x);
      }
      case BETA ->
          Math.min(a, b) > Saddlepoint.LARGE
              ? Saddlepoint.logBetaDensity(a, b, x)
              : (a - 1) * Math.log(x) + (b - 1) * Math.log1p(-x);
      case LKJ -> (a - 1) * (Math.abs(x) < 0.5 ? Math.log1p(-x * x) : Math.log((1 - x) * (1 + x)));
      case UNIFORM -> 0;
    };
  }

  /** The derivative of {@link #logDensity}. */
  public double slope(double x) {
    double a = arguments[0];
    double b = arguments[arguments.length - 1];
    double z = (x - location()) / b;
    return switch (distribution) {
      case NORMAL -> -z / b;
      case STUDENT_T -> -(a + 1) / a * Elementary.overOnePlusSquare(z, 1 / a) / b;
      case CAUCHY -> -2 * Elementary.overOnePlusSquare(z, 1) / b;
      case DOUBLE_EXPONENTIAL -> -Math.signum(z) / b;
      case LOGISTIC -> (Special.sigmoid(-z) - Special.sigmoid(z)) / b;
      case EXPONENTIAL -> -a;
      case GAMMA -> (a - 1) / x - b;
      case INV_GAMMA -> (b / x - (a + 1)) / x;
      case LOGNORMAL -> -((Math.log(x) - a) / (b * b) + 1) / x;
      case BETA -> (a - 1) / x - (b - 1) / (1 - x);
      case LKJ -> -2 * (a - 1) * x / ((1 - x) * (1 + x));
      case UNIFORM -> 0;
    };
  }

  /** The prior as {@code --prior} would take it. */
  public String label() {
    return distribution.label()
        + Arrays.stream(arguments).mapToObj(Cells::show).collect(Collectors.joining(", ", "(", ")"))
        + (Double.isFinite(lb) ? ", lb = " + Cells.show(lb) : "")
        + (Double.isFinite(ub) ? ", ub = " + Cells.show(ub) : "");
  }
}
