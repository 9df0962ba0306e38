package io.puck.regression.design;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.regression.family.Family;
import io.puck.regression.family.ResponseModel;
import io.puck.regression.formula.Formula;
import io.puck.regression.formula.LinearFormula;
import io.puck.regression.formula.Response;
import io.puck.regression.likelihood.Additions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The right side that each of a model's linear predictors has.
 *
 * @param tags of each side's predictor
 * @param copies if not empty, the tags of the categories that all share the only side
 */
record Sides(
    ResponseModel response, List<String> tags, List<LinearFormula> formulas, List<String> copies) {
  static Sides of(Formula formula, Family family, List<String> categories) {
    Response left = formula.left();
    Map<String, Double> fixed = new HashMap<>(formula.fixed());
    if (!left.keepsSigma()) {
      if (fixed.containsKey("sigma") || formula.further().containsKey("sigma")) {
        throw new BadInputException(
            "se() takes the place of sigma. To have both, write se(..., sigma = TRUE).");
      }
      fixed.put("sigma", 0.0);
    }
    ResponseModel response =
        ResponseModel.of(
            family,
            family.isCategorical() ? Set.of() : formula.further().keySet(),
            fixed,
            new Additions(
                left.has(Response.Addition.STANDARD_ERROR),
                left.has(Response.Addition.CENSORING),
                left.has(Response.Addition.LOWER_BOUND) || left.has(Response.Addition.UPPER_BOUND)),
            family.isOrdinal() ? categories.size() - 1 : 0);
    List<String> tags =
        family.isCategorical()
            ? categories.stream()
                .skip(1)
                .map(category -> "mu" + category.replaceAll("[^\\p{L}\\p{N}]", ""))
                .toList()
            : Stream.concat(Stream.of(""), response.predicted().stream()).toList();
    for (String name : formula.further().keySet()) {
      if (!tags.contains(name)) {
        throw new BadInputException(
            "--family categorical has no parameter '"
                + name
                + "' to model. "
                + Spelling.suggest(name, tags));
      }
    }
    return family.isCategorical()
            && formula.further().isEmpty()
            && formula.groups().stream().allMatch(group -> group.id().isEmpty())
        ? new Sides(response, tags.subList(0, 1), List.of(formula.mean()), tags)
        : new Sides(
            response,
            tags,
            tags.stream().map(tag -> formula.further().getOrDefault(tag, formula.mean())).toList(),
            List.of());
  }
}
