package io.puck.regression.unknowns;

import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.GroupTerm;
import io.puck.regression.design.Names;
import io.puck.regression.design.Predictor;
import io.puck.regression.design.SpecialTerm;
import io.puck.regression.prior.PriorStatements;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The names by which {@code --prior} can reach each parameter, the narrowest first. As in brms, a
 * class alone is the mean's, and that of another parameter has its name after it.
 */
public final class PriorClasses {
  private final DesignPlan plan;
  private final Names names;

  public PriorClasses(DesignPlan plan) {
    this.plan = plan;
    this.names = new Names(plan);
  }

  static String key(String name) {
    return name.equals("b_Intercept") ? "Intercept" : name;
  }

  /** Each category's predictor is a mean. */
  private List<String> of(String name, Predictor predictor, String... classes) {
    boolean mean = predictor.tag().isEmpty() || plan.family().isCategorical();
    return Stream.concat(
            Stream.of(key(name)),
            Arrays.stream(classes)
                .flatMap(
                    each ->
                        Stream.concat(
                            Stream.of(each + "_" + predictor.tag())
                                .filter(tagged -> !predictor.tag().isEmpty()),
                            Stream.of(each).filter(plain -> mean))))
        .toList();
  }

  List<String> intercept(Predictor predictor) {
    return of(names.intercept(predictor), predictor, "Intercept");
  }

  List<String> coefficient(Predictor predictor, String name) {
    return of(name, predictor, "b");
  }

  /** The classes that hold all of a predictor's coefficients. */
  List<String> coefficients(Predictor predictor) {
    return coefficient(predictor, "").stream().skip(1).toList();
  }

  List<String> special(Predictor predictor, SpecialTerm special) {
    return of(names.special(predictor, special), predictor, special.monotonic() ? "simo" : "sds");
  }

  /** Refuses a statement about something that the model does not have. */
  public void check(PriorStatements statements) {
    statements.requireTargetsIn(all());
    statements.requireHorseshoesOn(
        plan.predictors().stream()
            .filter(each -> each.coefficients() > 0 && plan.classOf(each.from()).equals("b"))
            .flatMap(each -> coefficients(each).stream())
            .toList());
  }

  List<String> sd(int copy, GroupTerm term, int coefficient) {
    return of(
        names.sds(copy, term).get(coefficient),
        names.predictor(copy, term, coefficient),
        "sd_" + term.name,
        "sd");
  }

  private Set<String> all() {
    Set<String> all = new LinkedHashSet<>();
    for (Predictor predictor : plan.predictors()) {
      all.addAll(
          predictor.intercept() || plan.family().isOrdinal() ? intercept(predictor) : List.of());
      names.coefficients(predictor).stream()
          .filter(name -> name.startsWith("b"))
          .forEach(name -> all.addAll(coefficient(predictor, name)));
      plan.specials(predictor).forEach(special -> all.addAll(special(predictor, special)));
    }
    all.addAll(names.auxiliaries());
    for (int copy = 0; copy < plan.copies(); copy++) {
      for (GroupTerm term : plan.groups()) {
        for (int k = 0; k < term.width(); k++) {
          all.addAll(sd(copy, term, k));
        }
        all.addAll(term.correlated ? List.of("cor", "cor_" + term.name) : List.of());
      }
    }
    return all;
  }
}
