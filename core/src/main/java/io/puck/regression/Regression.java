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
import io.puck.regression.design.GroupTerm;
import io.puck.regression.design.Names;
import io.puck.regression.design.Rearrangement;
import io.puck.regression.design.Rows;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Table;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A regression over a table: its posterior, and what the user should be told about it. */
public final class Regression {
  /** The statistics of more coefficients than this take too long to compute. */
  private static final int MOST_FOR_STATISTICS = 1000;

  private final Design design;
  private final List<Rows> sample;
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
    statements.requireTargetsIn(Unknowns.targets(plan));
    Names names = new Names(plan);
    DesignPlan.Built built = plan.build(table);
    Design whole = built.design();
    this.sample = built.sample();
    Centring centring = Centring.apply(whole, formula.intercept());
    Collinearity collinearity = Collinearity.of(whole, centring, names.coefficients(0));
    ResponseScale response = ResponseScale.of(whole, plan.family());
    List<Unknown> unknowns =
        new Unknowns(
                plan,
                statements,
                response,
                centring,
                collinearity.inflation(),
                plan.groups().stream().map(whole::spreads).toList())
            .all;
    if (unknowns.isEmpty()) {
      throw new BadInputException(
          "The formula leaves nothing to estimate. Add a predictor or the intercept.");
    }
    this.specification =
        new Specification(
            plan.family(),
            names.hasIntercept(),
            names.predictors(),
            names.auxiliaries().size(),
            centring,
            unknowns);
    warnings.addAll(plan.warnings());
    warnings.addAll(collinearity.warnings());
    plan.responseCoding().ifPresent(notes::add);
    boolean summarise = shuffle == null && hasUsefulStatistics(plan, table.rows());
    if (shuffle != null) {
      Rearrangement.shuffle(whole, shuffle);
    }
    this.design = shuffle != null || summarise ? whole : Collapse.apply(whole, plan.family());
    plan.groups().forEach(term -> describe(term, table.rows()));
    this.posterior =
        summarise
            ? summarised(design, specification)
            : plan.groups().isEmpty()
                ? byRows(design, specification)
                : grouped(design, specification, plan);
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
        && plan.groups().isEmpty()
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
        design, rows -> specification.target(specification.rows(rows, Kernels.fastest())));
  }

  private static Posterior<Design> grouped(
      Design design, Specification specification, DesignPlan plan) {
    GroupSearch.Found found = new GroupSearch(specification, design, plan.groups()).run();
    Names names = new Names(plan);
    List<String> effects =
        IntStream.range(0, names.predictors())
            .boxed()
            .flatMap(c -> plan.groups().stream().flatMap(term -> names.effects(c, term).stream()))
            .toList();
    return new Posterior<>(design, rows -> found.target(specification, rows, effects));
  }

  private void describe(GroupTerm term, int rows) {
    int levels = term.grouping.size();
    notes.add(
        String.format(
            Locale.ROOT,
            "%s varies over %,d levels of '%s'.",
            String.join(" + ", term.coefficients),
            levels,
            term.name));
    if (levels == 1
        || (levels == rows
            && specification.family().auxiliaries().contains(Family.Auxiliary.SIGMA))) {
      warnings.add(
          "'"
              + term.name
              + "' has "
              + (levels == 1 ? "one level" : "a level for each row")
              + ", so only the priors tell its effects from "
              + (levels == 1 ? "the fixed ones" : "the noise")
              + ". Remove its group term.");
    }
  }

  /** About 2,000 of the rows, from all through the table. */
  public List<Rows> sample() {
    return sample;
  }

  public Posterior<?> posterior() {
    return posterior;
  }

  public Design design() {
    return design;
  }

  /** A target that works through the rows on a given kernel, to compare kernels. */
  public Target newTarget(Kernel kernel) {
    return specification.target(specification.rows(design, kernel));
  }

  /** What was done with the data. */
  public List<String> notes() {
    return notes;
  }

  /** Each parameter's prior, as {@code --prior} would take it, with defaults marked. */
  public List<String> priors() {
    return specification.unknowns().stream()
        .map(Unknown::statement)
        .filter(statement -> !statement.isEmpty())
        .distinct()
        .toList();
  }

  public List<String> warnings() {
    return warnings;
  }
}
