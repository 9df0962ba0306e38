package io.puck.regression.unknowns;

import io.puck.model.BadInputException;
import io.puck.model.density.Constraint;
import io.puck.regression.prior.Prior;
import io.puck.table.Cells;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Optional;

/** Priors that are scaled to the data, and how any prior is printed. */
final class DefaultPriors {
  /** The default priors' width, in units of the response for each unit of a predictor. */
  private static final double WIDTH = 2.5;

  static final String DEFAULT = " (default)";

  private DefaultPriors() {}

  static String statement(String name, Prior prior, boolean given) {
    return statement(name, prior, given ? "" : DEFAULT);
  }

  static String statement(String name, Prior prior, String remark) {
    return PriorClasses.key(name) + " ~ " + prior.label() + remark;
  }

  /** A parameter with a range, which its prior may narrow. */
  static Unknown bounded(
      String name,
      Optional<Prior> given,
      Prior fallback,
      String remark,
      double least,
      double most,
      double typical) {
    Prior prior = given.orElse(fallback);
    double lower = Math.max(least, prior.lower());
    double upper = Math.min(most, prior.upper());
    if (lower >= upper) {
      throw new BadInputException(
          "--prior '"
              + statement(name, prior, true)
              + "' allows no value above "
              + Cells.show(least)
              + (Double.isFinite(most) ? " and below " + Cells.show(most) : "")
              + ", where "
              + name
              + " must lie.");
    }
    return new Unknown(
        name,
        prior,
        statement(name, prior, given.isPresent() ? "" : remark),
        Constraint.scalar(lower, upper, Double.isFinite(lower) ? lower : 0, typical),
        typical);
  }

  static Prior normal(double location, double unit) {
    return Prior.of(Prior.Distribution.NORMAL, location, round(WIDTH * unit));
  }

  static Prior halfStudent(double unit) {
    return Prior.of(Prior.Distribution.STUDENT_T, 3, 0, round(WIDTH * unit));
  }

  /** Two digits, so that the prior as printed is the prior as used. */
  private static double round(double value) {
    return new BigDecimal(value, new MathContext(2)).doubleValue();
  }

  static double roundLike(double value, double unit) {
    return new BigDecimal(value)
        .setScale(
            new BigDecimal(unit, new MathContext(1)).stripTrailingZeros().scale() + 1,
            RoundingMode.HALF_EVEN)
        .doubleValue();
  }
}
