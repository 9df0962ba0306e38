package io.puck.regression.family;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.model.BadInputException;
import io.puck.regression.likelihood.Additions;
import io.puck.regression.likelihood.Censored;
import io.puck.regression.likelihood.Distributional;
import io.puck.regression.likelihood.Likelihood;
import io.puck.regression.likelihood.Link;
import io.puck.regression.likelihood.Support;
import io.puck.regression.likelihood.Tails;
import io.puck.table.Cells;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * A family, with what a formula says of its parameters and of the response.
 *
 * @param predicted the auxiliary parameters that have linear predictors, in the family's order
 * @param thresholds of an ordinal family; otherwise 0
 */
public record ResponseModel(
    Family family,
    List<String> predicted,
    Map<String, Double> fixed,
    Additions additions,
    int thresholds)
    implements Serializable {

  /**
   * Refuses what does not go with the family. A categorical one's formulas are for its categories,
   * and so not given.
   */
  public static ResponseModel of(
      Family family,
      Set<String> predicted,
      Map<String, Double> fixed,
      Additions additions,
      int thresholds) {
    predicted.forEach(name -> FamilySyntax.auxiliary(family, name));
    if (additions.hasErrors()
        && !(family.support() == Support.REAL
            && family.auxiliaries().stream().noneMatch(each -> each.name().equals("quantile")))) {
      throw new BadInputException(
          "se() goes with --family gaussian, student or skew_normal, not " + family.name() + ".");
    }
    fixed.forEach(
        (name, value) -> {
          Link link = FamilySyntax.auxiliary(family, name).link();
          if (!(value > link.lower() && value < link.upper())
              && !(value == 0 && additions.hasErrors() && name.equals("sigma"))) {
            throw new BadInputException(
                name
                    + " = "
                    + Cells.show(value)
                    + " is outside its range, from "
                    + Cells.show(link.lower())
                    + " to "
                    + Cells.show(link.upper())
                    + ".");
          }
        });
    if ((additions.censored() || additions.truncated())
        && (family.isBinary()
            || !(Family.of(family.name()).newLikelihood(Kernels.scalar(), thresholds)
                instanceof Tails))) {
      throw new BadInputException(
          (additions.censored() ? "cens()" : "trunc()")
              + " does not go with --family "
              + family.name()
              + ".");
    }
    return new ResponseModel(
        family,
        family.auxiliaries().stream().map(Auxiliary::name).filter(predicted::contains).toList(),
        Map.copyOf(fixed),
        additions,
        thresholds);
  }

  /** The auxiliary parameters that are one unknown value for all rows. */
  public List<Auxiliary> estimated() {
    return family.auxiliaries().stream()
        .filter(each -> !predicted.contains(each.name()) && !fixed.containsKey(each.name()))
        .toList();
  }

  /** The values that its likelihood takes besides the linear predictors. */
  public int auxiliaries() {
    return thresholds + estimated().size();
  }

  /** Whether one of those may have either sign. */
  public boolean isSigned(int auxiliary) {
    return auxiliary < thresholds || estimated().get(auxiliary - thresholds).link().lower() < 0;
  }

  /** Whether it is the family and no more. */
  public boolean isPlain() {
    return predicted.isEmpty() && fixed.isEmpty() && additions.columns() == 0;
  }

  public boolean isNormal() {
    return isPlain() && family.isNormal();
  }

  public boolean isLinearInResponse() {
    return isPlain() && family.isLinearInResponse();
  }

  /** Whether the first auxiliary is the scale of the response about the first linear predictor. */
  public boolean hasNoise() {
    return family.link() == Link.IDENTITY
        && !additions.hasErrors()
        && estimated().contains(Auxiliary.SIGMA);
  }

  public Likelihood newLikelihood(Kernel kernel) {
    Likelihood likelihood =
        family.newLikelihood(
            kernel,
            thresholds,
            own ->
                additions.censored() || additions.truncated()
                    ? new Censored((Tails) own, family.support(), additions)
                    : own);
    return predicted.isEmpty() && fixed.isEmpty() && !additions.hasErrors()
        ? likelihood
        : new Distributional(
            kernel,
            likelihood,
            family.auxiliaries().stream().map(this::source).toList(),
            additions.hasErrors());
  }

  private Distributional.Source source(Auxiliary auxiliary) {
    Double value = fixed.get(auxiliary.name());
    return value != null
        ? new Distributional.Fixed(value)
        : predicted.contains(auxiliary.name())
            ? new Distributional.Predicted(
                1 + predicted.indexOf(auxiliary.name()), family.link(auxiliary), auxiliary.link())
            : new Distributional.Estimated(estimated().indexOf(auxiliary));
  }
}
