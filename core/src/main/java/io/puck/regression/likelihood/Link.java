package io.puck.regression.likelihood;

import io.puck.math.Elementary;
import io.puck.math.Elementwise;
import io.puck.math.NormalTail;
import io.puck.math.Special;
import io.puck.math.Vectors;
import java.util.Arrays;
import java.util.Locale;

/** How a parameter follows from its linear predictor, eta. The names are brms's. */
public enum Link {
  IDENTITY,
  LOG,
  /** The log of the parameter less 1. */
  LOGM1,
  LOGIT,
  /** The log odds of the parameter less 1. */
  LOGITM1,
  PROBIT,
  CLOGLOG,
  CAUCHIT,
  INVERSE,
  SOFTPLUS;

  /** Below this, log(1 - exp(-e^eta)) and log(softplus(eta)) are both eta, to 13 digits. */
  private static final double FAR_LEFT = -30;

  public String label() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** The least value that the parameter can approach. */
  public double lower() {
    return switch (this) {
      case IDENTITY, INVERSE -> Double.NEGATIVE_INFINITY;
      case LOGM1, LOGITM1 -> 1;
      default -> 0;
    };
  }

  public double upper() {
    return switch (this) {
      case LOGIT, PROBIT, CLOGLOG, CAUCHIT -> 1;
      case LOGITM1 -> 2;
      default -> Double.POSITIVE_INFINITY;
    };
  }

  /** The linear predictor that gives a value. */
  public double of(double value) {
    return switch (this) {
      case IDENTITY -> value;
      case LOG, LOGM1 -> Math.log(value - lower());
      case LOGIT, LOGITM1 -> Math.log((value - lower()) / (upper() - value));
      case PROBIT -> Special.normalQuantile(value);
      case CLOGLOG -> Math.log(-Elementary.log1p(-value));
      case CAUCHIT -> Math.tan(Math.PI * (value - 0.5));
      case INVERSE -> 1 / value;
      case SOFTPLUS -> value + Elementary.log1mExp(-value);
    };
  }

  public double inverse(double eta) {
    return switch (this) {
      case IDENTITY -> eta;
      case LOG, LOGM1 -> lower() + Math.exp(eta);
      case LOGIT, LOGITM1 -> lower() + Special.sigmoid(eta);
      case PROBIT -> NormalTail.cdf(eta);
      case CLOGLOG -> -Elementary.expm1(-Math.exp(eta));
      case CAUCHIT -> eta < -1 ? Math.atan(-1 / eta) / Math.PI : 0.5 + Math.atan(eta) / Math.PI;
      case INVERSE -> 1 / eta;
      case SOFTPLUS -> Elementary.logSumExp(0, eta);
    };
  }

  /** The derivative of {@link #inverse}. */
  public double slope(double eta) {
    return switch (this) {
      case IDENTITY -> 1;
      case LOG, LOGM1 -> Math.exp(eta);
      case LOGIT, LOGITM1 -> Special.sigmoid(eta) * Special.sigmoid(-eta);
      case PROBIT -> Math.exp(-0.5 * eta * eta - Special.LOG_SQRT_2PI);
      case CLOGLOG -> Math.exp(eta - Math.exp(eta));
      case CAUCHIT -> 1 / (Math.PI * (1 + eta * eta));
      case INVERSE -> -1 / (eta * eta);
      case SOFTPLUS -> Special.sigmoid(eta);
    };
  }

  /** The log of the parameter, which outlasts its underflow. */
  public double log(double eta) {
    return switch (this) {
      case LOG -> eta;
      case LOGIT -> -Special.softplus(-eta);
      case PROBIT -> NormalTail.logCdf(eta);
      case CLOGLOG -> eta < FAR_LEFT ? eta : Elementary.log1mExp(-Math.exp(eta));
      case SOFTPLUS -> eta < FAR_LEFT ? eta : Math.log(inverse(eta));
      default -> Math.log(inverse(eta));
    };
  }

  /** The derivative of {@link #log}, given its value. */
  public double logSlope(double eta, double log) {
    return switch (this) {
      case LOG -> 1;
      case LOGIT -> Special.sigmoid(-eta);
      case PROBIT -> NormalTail.logCdfSlope(eta, log);
      case CLOGLOG, SOFTPLUS -> eta < FAR_LEFT ? 1 : slope(eta) * Math.exp(-log);
      default -> slope(eta) / inverse(eta);
    };
  }

  /** The log of 1 less the parameter. */
  public double logRest(double eta) {
    return switch (this) {
      case LOG -> Elementary.log1mExp(eta);
      case LOGIT, PROBIT, CAUCHIT -> log(-eta);
      case CLOGLOG -> -Math.exp(eta);
      default -> Elementary.log1p(-inverse(eta));
    };
  }

  /** Minus the derivative of {@link #logRest}, given its value. */
  public double logRestSlope(double eta, double logRest) {
    return switch (this) {
      case LOGIT, PROBIT, CAUCHIT -> logSlope(-eta, logRest);
      case CLOGLOG -> -logRest;
      default -> slope(eta) * Math.exp(-logRest);
    };
  }

  /**
   * Writes the predictors that give the same values under another link, and their derivatives. They
   * are NaN for a value that the other cannot give. The three arrays must be distinct.
   */
  public void convert(
      Link other, Elementwise each, double[] eta, double[] result, double[] slopes) {
    if (this == other) {
      Vectors.copy(eta, result);
      Arrays.fill(slopes, 1);
    } else if (this == LOG && other == IDENTITY) {
      each.exp(eta, result);
      Vectors.copy(result, slopes);
    } else if (this == LOGIT && other == IDENTITY) {
      each.sigmoid(eta, result);
      for (int i = 0; i < eta.length; i++) {
        slopes[i] = result[i] * (1 - result[i]);
      }
    } else if (this == CLOGLOG && other == LOGIT) {
      hazardsToLogOdds(each, eta, result, slopes);
    } else {
      for (int i = 0; i < eta.length; i++) {
        if (other == LOG || other == LOGIT) {
          double log = log(eta[i]);
          double logRest = other == LOG ? 0 : logRest(eta[i]);
          result[i] = log - logRest;
          slopes[i] = logSlope(eta[i], log) + (other == LOG ? 0 : logRestSlope(eta[i], logRest));
        } else {
          result[i] = other.of(inverse(eta[i]));
          slopes[i] = slope(eta[i]) / other.slope(result[i]);
        }
      }
    }
  }

  /**
   * With h = e^eta and s = h / (1 - e^-h), the log odds are eta + h - log s, and their slope is s.
   */
  private static void hazardsToLogOdds(
      Elementwise each, double[] eta, double[] result, double[] slopes) {
    each.exp(eta, result);
    Vectors.scale(result, -1);
    each.expm1(result, slopes);
    for (int i = 0; i < eta.length; i++) {
      double hazard = -result[i];
      slopes[i] = hazard == 0 ? 1 : hazard / -slopes[i];
      result[i] = eta[i] + hazard - Math.log(slopes[i]);
    }
  }
}
