package io.puck.regression;

import io.puck.model.BadInputException;
import io.puck.model.density.Constraint;
import io.puck.regression.design.Centring;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.Prior;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Cells;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/** One parameter of a regression: its prior, and the coordinate that the sampler moves it by. */
record Unknown(String name, Prior prior, boolean defaultPrior, Constraint constraint)
    implements Serializable {
  /** The default priors' width, in units of the response for each unit of a predictor. */
  private static final double WIDTH = 2.5;

  /** The intercept, if any, then the coefficients, then the family's auxiliary parameters. */
  static List<Unknown> all(
      Formula formula,
      Family family,
      List<String> coefficients,
      PriorStatements statements,
      ResponseScale response,
      Centring centring,
      double[] inflation) {
    List<Unknown> unknowns = new ArrayList<>();
    double unit = response.unit();
    if (formula.intercept()) {
      Prior fallback =
          Prior.of(
              Prior.Distribution.NORMAL, roundLike(response.location(), unit), round(WIDTH * unit));
      unknowns.add(
          coefficient(
              "b_Intercept",
              statements.find("Intercept", "Intercept"),
              fallback,
              response.location(),
              unit));
    }
    // With no intercept, the coefficients must carry the response's level too.
    double reach = formula.intercept() ? unit : Math.hypot(unit, response.location());
    for (int j = 0; j < coefficients.size(); j++) {
      double spread =
          centring.spreads()[j] > 0
              ? centring.spreads()[j]
              : Math.max(Math.abs(centring.means()[j]), 1);
      Prior fallback =
          Prior.of(Prior.Distribution.NORMAL, 0, round(WIDTH * reach * inflation[j] / spread));
      unknowns.add(
          coefficient(
              coefficients.get(j),
              statements.find(coefficients.get(j), "b"),
              fallback,
              0,
              reach / spread));
    }
    for (Family.Auxiliary auxiliary : family.auxiliaries()) {
      Optional<Prior> given = statements.find(auxiliary.label(), auxiliary.label());
      Prior prior = given.orElse(defaultPrior(auxiliary, reach));
      double lower = Math.max(auxiliary.lower(), prior.lower());
      if (lower >= prior.upper()) {
        throw new BadInputException(
            "--prior '"
                + auxiliary.label()
                + " ~ "
                + prior.label()
                + "' allows no value above "
                + Cells.show(lower)
                + ", where "
                + auxiliary.label()
                + " must lie.");
      }
      double typical =
          auxiliary == Family.Auxiliary.SIGMA ? reach : auxiliary == Family.Auxiliary.NU ? 10 : 1;
      unknowns.add(
          new Unknown(
              auxiliary.label(),
              prior,
              given.isEmpty(),
              Constraint.scalar(lower, prior.upper(), lower, typical)));
    }
    return unknowns;
  }

  /** Places the coordinate by the data and the prior together, as if both were normal. */
  private static Unknown coefficient(
      String name, Optional<Prior> given, Prior fallback, double centre, double scale) {
    Prior prior = given.orElse(fallback);
    double shrink = 1 / Math.hypot(1, scale / prior.scale());
    double location = prior.location() + (centre - prior.location()) * shrink * shrink;
    return new Unknown(
        name,
        prior,
        given.isEmpty(),
        Constraint.scalar(prior.lower(), prior.upper(), location, scale * shrink));
  }

  private static Prior defaultPrior(Family.Auxiliary auxiliary, double unit) {
    return switch (auxiliary) {
      case SIGMA -> Prior.of(Prior.Distribution.STUDENT_T, 3, 0, round(WIDTH * unit));
      case NU -> Prior.of(Prior.Distribution.GAMMA, 2, 0.1);
      case COUNT_SHAPE -> Prior.of(Prior.Distribution.INV_GAMMA, 0.4, 0.3);
      case GAMMA_SHAPE -> Prior.of(Prior.Distribution.GAMMA, 0.01, 0.01);
    };
  }

  /** Two digits, so that the prior as printed is the prior as used. */
  private static double round(double value) {
    return new BigDecimal(value, new MathContext(2)).doubleValue();
  }

  private static double roundLike(double value, double unit) {
    return new BigDecimal(value)
        .setScale(
            new BigDecimal(unit, new MathContext(1)).stripTrailingZeros().scale() + 1,
            RoundingMode.HALF_EVEN)
        .doubleValue();
  }

  /** The name that {@code --prior} knows it by. */
  String target() {
    return name.equals("b_Intercept") ? "Intercept" : name;
  }
}
