package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.model.BadInputException;
import io.puck.model.density.ConstrainedTarget;
import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.regression.design.Centring;
import io.puck.regression.design.Collinearity;
import io.puck.regression.design.Design;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** A regression over a table: its posterior, and what the user should be told about it. */
public final class Regression {
  /** All that a chain needs besides the design. */
  record Specification(Family family, boolean intercept, Centring centring, List<Unknown> unknowns)
      implements Posterior.Recipe<Design> {
    @Override
    public Target bind(Design design) {
      return bind(design, Kernels.fastest());
    }

    Target bind(Design design, Kernel kernel) {
      return new ConstrainedTarget(new RegressionDensity(design, this, kernel));
    }
  }

  private final Design design;
  private final Specification specification;
  private final List<String> warnings = new ArrayList<>();

  /**
   * Builds the design, which takes {@code plan.bytesPerRow()} for each row, and settles the priors.
   */
  public Regression(DesignPlan plan, PriorStatements statements, Table table) {
    Formula formula = plan.formula();
    statements.requireTargetsIn(priorTargets(plan));
    this.design = plan.build(table);
    Centring centring = Centring.apply(design, formula.intercept());
    Collinearity collinearity = Collinearity.of(design, centring, plan.names());
    ResponseScale response = ResponseScale.of(design, plan.family());
    List<Unknown> unknowns =
        Unknown.all(
            formula,
            plan.family(),
            plan.names(),
            statements,
            response,
            centring,
            collinearity.inflation());
    if (unknowns.isEmpty()) {
      throw new BadInputException(
          "The formula leaves nothing to estimate. Add a predictor or the intercept.");
    }
    this.specification = new Specification(plan.family(), formula.intercept(), centring, unknowns);
    warnings.addAll(plan.warnings());
    warnings.addAll(collinearity.warnings());
  }

  private static Set<String> priorTargets(DesignPlan plan) {
    Set<String> targets = new LinkedHashSet<>();
    if (plan.formula().intercept()) {
      targets.add("Intercept");
    }
    if (!plan.names().isEmpty()) {
      targets.add("b");
    }
    plan.family().auxiliaries().forEach(auxiliary -> targets.add(auxiliary.label()));
    targets.addAll(plan.names());
    return targets;
  }

  public Posterior<Design> posterior() {
    return new Posterior<>(design, specification);
  }

  /** A target on a given kernel, to compare kernels. */
  public Target newTarget(Kernel kernel) {
    return specification.bind(design, kernel);
  }

  /** Each parameter's prior, as {@code --prior} would take it, with defaults marked. */
  public List<String> priors() {
    return specification.unknowns().stream()
        .map(
            each ->
                each.target()
                    + " ~ "
                    + each.prior().label()
                    + (each.defaultPrior() ? " (default)" : ""))
        .toList();
  }

  public List<String> warnings() {
    return warnings;
  }
}
