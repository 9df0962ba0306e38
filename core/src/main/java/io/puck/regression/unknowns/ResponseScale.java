package io.puck.regression.unknowns;

import io.puck.model.BadInputException;
import io.puck.regression.design.ResponseMoments;
import io.puck.regression.family.Auxiliary;
import io.puck.regression.family.Family;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Support;

/**
 * Roughly where a linear predictor lies and how far it may move, for default priors and for the
 * sampler's coordinates.
 *
 * @param spread of the response as it is stored, where that is continuous; otherwise 1
 */
public record ResponseScale(double location, double unit, double spread) {
  /** For the mean. */
  public static ResponseScale of(ResponseMoments response, Family family) {
    double total = response.weight();
    if (total == 0) {
      throw new BadInputException(
          family.support().isContinuous() || family.support().isDiscrete()
              ? "No rows are left: every weight is 0."
              : "--family "
                  + family.name()
                  + " needs a response above 0 in some row that has weight.");
    }
    double offset = response.offsets() / total;
    double mean = response.sum() / total;
    double sd = Math.sqrt(response.squares() / total);
    double spread = response.isConstant() || sd <= 8 * Math.ulp(response.mean()) ? 1 : sd;
    Link link = family.link();
    return switch (family.defaultLink()) {
      case IDENTITY ->
          link == Link.IDENTITY
              ? new ResponseScale(response.mean(), spread, spread)
              : at(
                  link,
                  Double.isFinite(link.upper())
                      ? 0.5
                      : mean > 0 || (mean < 0 && link == Link.INVERSE) ? mean : spread,
                  spread,
                  offset,
                  spread);
      case LOG -> {
        double log =
            family.support() == Support.COUNT ? Math.log((response.sum() + 0.5) / total) : mean;
        yield link == Link.LOG
            ? new ResponseScale(log - offset, 1, 1)
            : at(link, Math.exp(log), Math.exp(log), offset, 1);
      }
      default ->
          Double.isFinite(link.upper())
              ? new ResponseScale(-offset, 1, 1)
              : at(link, 0.5, 0.5, offset, 1);
    };
  }

  /** For an auxiliary parameter under a link, given this for the mean. */
  ResponseScale of(Auxiliary auxiliary, Link link) {
    double typical = auxiliary.typical() * (auxiliary.isScale() ? spread : 1);
    if (link == auxiliary.link()) {
      return new ResponseScale(link == Link.IDENTITY ? 0 : link.of(typical), 1, spread);
    }
    return at(link, typical, auxiliary.link().slope(auxiliary.link().of(typical)), 0, spread);
  }

  /** Where a link gives some value, which may move by some change. */
  private static ResponseScale at(
      Link link, double value, double change, double offset, double spread) {
    double eta = link.of(value);
    return new ResponseScale(
        eta - offset, Math.min(change, Math.abs(value)) / Math.abs(link.slope(eta)), spread);
  }
}
