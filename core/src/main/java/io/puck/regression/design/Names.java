package io.puck.regression.design;

import io.puck.regression.family.Auxiliary;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The names of a regression's variables, as brms gives them. */
public final class Names {
  private final DesignPlan plan;

  public Names(DesignPlan plan) {
    this.plan = plan;
  }

  private static String tagged(Predictor predictor, String name) {
    return tagged(predictor.tag(), name);
  }

  public static String tagged(String tag, String name) {
    return tag.isEmpty() ? name : tag + "_" + name;
  }

  public String intercept(Predictor predictor) {
    return "b_" + tagged(predictor, "Intercept");
  }

  public List<String> coefficients(Predictor predictor) {
    List<String> names = plan.names();
    return IntStream.range(predictor.from(), predictor.to())
        .mapToObj(j -> plan.classOf(j) + "_" + tagged(predictor, names.get(j)))
        .toList();
  }

  /** Of a smooth's standard deviation, or of a monotonic term's shares together. */
  public String special(Predictor predictor, SpecialTerm special) {
    return (special.monotonic() ? "simo_" : "sds_") + tagged(predictor, special.name());
  }

  /** The family's parameters that are estimated, or an ordinal model's thresholds. */
  public List<String> auxiliaries() {
    return Stream.concat(
            IntStream.rangeClosed(1, plan.response().thresholds())
                .mapToObj(k -> "b_Intercept[" + k + "]"),
            plan.response().estimated().stream().map(Auxiliary::name))
        .toList();
  }

  /** That to which a coefficient of a group term belongs, in one of the design's copies. */
  public Predictor predictor(int copy, GroupTerm term, int coefficient) {
    return plan.predictors().get(copy + term.predictor(coefficient));
  }

  private String coefficient(int copy, GroupTerm term, int k) {
    return tagged(predictor(copy, term, k), term.coefficients.get(k));
  }

  public List<String> sds(int copy, GroupTerm term) {
    return IntStream.range(0, term.width())
        .mapToObj(k -> "sd_" + term.name + "__" + coefficient(copy, term, k))
        .toList();
  }

  /** Below the diagonal, by rows. */
  public List<String> correlations(int copy, GroupTerm term) {
    List<String> names = new ArrayList<>();
    for (int i = 1; term.correlated && i < term.width(); i++) {
      for (int j = 0; j < i; j++) {
        names.add(
            "cor_"
                + term.name
                + "__"
                + coefficient(copy, term, j)
                + "__"
                + coefficient(copy, term, i));
      }
    }
    return names;
  }

  /** Of all terms, in each copy in turn. */
  public List<String> effects() {
    return IntStream.range(0, plan.copies())
        .boxed()
        .flatMap(copy -> plan.groups().stream().flatMap(term -> effects(copy, term)))
        .toList();
  }

  private Stream<String> effects(int copy, GroupTerm term) {
    List<String> starts =
        IntStream.range(0, term.width())
            .mapToObj(k -> predictor(copy, term, k).tag())
            .map(tag -> "r_" + term.name + (tag.isEmpty() ? "" : "__" + tag) + "[")
            .toList();
    return term.grouping.levels().stream()
        .map(level -> String.join("_", level).replaceAll("\\s", "."))
        .flatMap(
            level ->
                IntStream.range(0, term.width())
                    .mapToObj(k -> starts.get(k) + level + "," + term.coefficients.get(k) + "]"));
  }
}
