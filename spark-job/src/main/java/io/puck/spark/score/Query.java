package io.puck.spark.score;

import io.puck.diagnostics.Quantiles;
import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.formula.Formula;
import io.puck.regression.score.Scorer;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * How a question is put to a fit.
 *
 * @param reFormula the group terms to keep; null for all
 * @param mostDraws how many of the draws to use, evenly spaced
 * @param asDraws whether the answer has a row for each draw, and not their summary
 * @param simulate whether sums of new observations are wanted, beside their expected values
 */
public record Query(
    @Nullable String reFormula,
    Quantiles quantiles,
    int mostDraws,
    boolean asDraws,
    List<String> by,
    @Nullable String weights,
    boolean simulate)
    implements Serializable {
  public static final Query PLAIN =
      new Query(null, Quantiles.USUAL, Integer.MAX_VALUE, false, List.of(), null, false);

  public Query {
    if (mostDraws < 1) {
      throw new BadInputException("--ndraws must be at least 1.");
    }
    by = by.stream().distinct().toList();
  }

  Formula formula(Calibration model) {
    return reFormula == null
        ? model.parsed()
        : model.parsed().keeping(reFormula, model.available());
  }

  DesignPlan plan(Calibration model) {
    DesignPlan plan = new DesignPlan(model, formula(model));
    if (reFormula != null
        && !new HashSet<>(Scorer.variables(new DesignPlan(model, false)))
            .containsAll(Scorer.variables(plan))) {
      throw new BadInputException(
          "--re-formula leaves out the intercept that a factor's group effects are measured from."
              + " Keep it too.");
    }
    return plan;
  }
}
