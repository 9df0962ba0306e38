package io.puck.regression;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.regression.design.Centring;
import io.puck.regression.design.Collapse;
import io.puck.regression.design.Collinearity;
import io.puck.regression.design.Design;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rearrangement;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Table;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A regression over a table: its posterior, and what the user should be told about it. */
public final class Regression {
  /** The statistics of more coefficients than this take too long to compute. */
  private static final int MOST_FOR_STATISTICS = 1000;

  private final Design design;
  private final Posterior<?> posterior;
  private final List<String> notes = new ArrayList<>();
  private final Specification specification;
  private final List<String> warnings = new ArrayList<>();

  /**
   * Builds the design, which takes {@code plan.bytesPerRow()} for each row, and settles the priors.
   *
   * @param shuffle if given, the rows are kept apart and put in random order, for subsets;
   *     otherwise they are reduced as far as is exact
   */
  public Regression(
      DesignPlan plan, PriorStatements statements, Table table, @Nullable RandomStream shuffle) {
    Formula formula = plan.formula();
    statements.requireTargetsIn(priorTargets(plan));
    Design whole = plan.build(table);
    Centring centring = Centring.apply(whole, formula.intercept());
    Collinearity collinearity = Collinearity.of(whole, centring, plan.names());
    ResponseScale response = ResponseScale.of(whole, plan.family());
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
    plan.responseCoding().ifPresent(notes::add);
    boolean summarise = shuffle == null && hasUsefulStatistics(plan, table.rows());
    if (shuffle != null) {
      Rearrangement.shuffle(whole, shuffle);
    }
    this.design = shuffle != null || summarise ? whole : Collapse.apply(whole, plan.family());
    this.posterior = summarise ? summarised(design, specification) : byRows(design, specification);
    if (summarise || design.rows() < table.rows()) {
      notes.add(
          String.format(Locale.ROOT, "The %,d rows reduce exactly to ", table.rows())
              + (summarise
                  ? "sufficient statistics."
                  : String.format(Locale.ROOT, "%,d distinct ones.", design.rows())));
    }
  }

  /** Whether the likelihood is Gaussian, and its statistics are smaller than its rows. */
  private static boolean hasUsefulStatistics(DesignPlan plan, int rows) {
    long size = plan.names().size() + 1L;
    return (plan.family() == Family.GAUSSIAN || plan.family() == Family.LOGNORMAL)
        && size <= MOST_FOR_STATISTICS
        && size * size * Double.BYTES < plan.bytesPerRow() * rows;
  }

  private static Posterior<GaussianStatistics> summarised(
      Design design, Specification specification) {
    return new Posterior<>(
        new GaussianStatistics(design, specification),
        statistics -> specification.target(statistics.newLikelihood()));
  }

  private static Posterior<Design> byRows(Design design, Specification specification) {
    return new Posterior<>(
        design,
        rows -> specification.target(new RowLikelihood(rows, specification, Kernels.fastest())));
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

  public Posterior<?> posterior() {
    return posterior;
  }

  public Design design() {
    return design;
  }

  /** A target that works through the rows on a given kernel, to compare kernels. */
  public Target newTarget(Kernel kernel) {
    return specification.target(new RowLikelihood(design, specification, kernel));
  }

  /** What was done with the data. */
  public List<String> notes() {
    return notes;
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
