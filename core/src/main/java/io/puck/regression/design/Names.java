package io.puck.regression.design;

import io.puck.regression.family.Auxiliary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** The names of a regression's variables, as brms gives them. */
public final class Names {
  private final DesignPlan plan;

  /** For each linear predictor, what marks its variables; empty where there is only one. */
  private final List<String> tags;

  public Names(DesignPlan plan) {
    this.plan = plan;
    this.tags =
        plan.family().isCategorical()
            ? plan.calibration().categories().stream()
                .skip(1)
                .map(category -> "mu" + category.replaceAll("[^\\p{L}\\p{N}]", ""))
                .toList()
            : List.of("");
  }

  public int predictors() {
    return tags.size();
  }

  /** An ordinal model has thresholds in its place. */
  public boolean hasIntercept() {
    return plan.formula().intercept() && !plan.family().isOrdinal();
  }

  private String tagged(int predictor, String name) {
    return tags.get(predictor).isEmpty() ? name : tags.get(predictor) + "_" + name;
  }

  public String intercept(int predictor) {
    return "b_" + tagged(predictor, "Intercept");
  }

  public List<String> coefficients(int predictor) {
    return plan.names().stream().map(name -> "b_" + tagged(predictor, name)).toList();
  }

  /** The family's own parameters, or an ordinal model's thresholds. */
  public List<String> auxiliaries() {
    return plan.family().isOrdinal()
        ? IntStream.range(1, plan.calibration().categories().size())
            .mapToObj(k -> "b_Intercept[" + k + "]")
            .toList()
        : plan.family().auxiliaries().stream().map(Auxiliary::name).toList();
  }

  public List<String> sds(int predictor, GroupTerm term) {
    return term.coefficients.stream()
        .map(name -> "sd_" + term.name + "__" + tagged(predictor, name))
        .toList();
  }

  /** Below the diagonal, by rows. */
  public List<String> correlations(int predictor, GroupTerm term) {
    List<String> names = new ArrayList<>();
    for (int i = 1; term.correlated && i < term.width(); i++) {
      for (int j = 0; j < i; j++) {
        names.add(
            "cor_"
                + term.name
                + "__"
                + tagged(predictor, term.coefficients.get(j))
                + "__"
                + tagged(predictor, term.coefficients.get(i)));
      }
    }
    return names;
  }

  public List<String> effects(int predictor, GroupTerm term) {
    String start =
        "r_" + term.name + (tags.get(predictor).isEmpty() ? "" : "__" + tags.get(predictor)) + "[";
    return term.grouping.levels().stream()
        .map(level -> String.join("_", level).replaceAll("\\s", "."))
        .flatMap(level -> term.coefficients.stream().map(name -> start + level + "," + name + "]"))
        .toList();
  }
}
