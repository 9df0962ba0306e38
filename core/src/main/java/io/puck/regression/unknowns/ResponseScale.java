package io.puck.regression.unknowns;

import io.puck.model.BadInputException;
import io.puck.regression.design.ResponseMoments;
import io.puck.regression.family.Family;
import io.puck.regression.family.Support;

/**
 * Roughly where the linear predictor lies and how far it may move, for default priors and for the
 * sampler's coordinates.
 */
public record ResponseScale(double location, double unit) {

  public static ResponseScale of(ResponseMoments response, Family family) {
    double total = response.weight();
    if (total == 0) {
      throw new BadInputException("No rows are left: every weight is 0.");
    }
    double offset = response.offsets() / total;
    return switch (family.link()) {
      case IDENTITY -> {
        double sd = Math.sqrt(response.squares() / total);
        yield new ResponseScale(
            response.mean(), response.isConstant() || sd <= 8 * Math.ulp(response.mean()) ? 1 : sd);
      }
      case LOGIT, PROBIT -> new ResponseScale(-offset, 1);
      case LOG ->
          new ResponseScale(
              (family.support() == Support.POSITIVE
                      ? response.sum() / total
                      : Math.log((response.sum() + 0.5) / total))
                  - offset,
              1);
    };
  }
}
