package io.puck.regression;

import static java.util.Objects.requireNonNull;

import io.puck.math.Kernel;
import io.puck.math.Kernels;
import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.ConstrainedTarget;
import io.puck.model.density.Posterior;
import io.puck.model.density.Target;
import io.puck.regression.design.Centring;
import io.puck.regression.design.Collapse;
import io.puck.regression.design.Collinearity;
import io.puck.regression.design.Counted;
import io.puck.regression.design.Design;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.GroupTerm;
import io.puck.regression.design.Moments;
import io.puck.regression.design.Names;
import io.puck.regression.design.Predictor;
import io.puck.regression.design.Rearrangement;
import io.puck.regression.design.ResponseCheck;
import io.puck.regression.design.Rows;
import io.puck.regression.design.ShardedDesign;
import io.puck.regression.design.SpecialTerm;
import io.puck.regression.family.Auxiliary;
import io.puck.regression.prior.PriorStatements;
import io.puck.regression.unknowns.PriorClasses;
import io.puck.regression.unknowns.ResponseScale;
import io.puck.regression.unknowns.TermColumns;
import io.puck.regression.unknowns.Unknown;
import io.puck.regression.unknowns.Unknowns;
import io.puck.table.Shards;
import io.puck.table.Table;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A regression over a table: its posterior, and what the user should be told about it. */
public final class Regression {
  /** The statistics of more coefficients than this take too long to compute. */
  static final int MOST_FOR_STATISTICS = 1000;

  /** Null if it is in shards. */
  private final @Nullable Design design;

  private final @Nullable ShardedDesign sharded;
  private final List<Rows> sample;
  private final Posterior<?> posterior;
  private final List<String> notes = new ArrayList<>();
  private final Specification specification;
  private final boolean legacy;
  private final List<String> warnings = new ArrayList<>();

  /**
   * Builds the design, which takes {@code plan.bytesPerRow()} for each row, and settles the priors.
   *
   * @param shuffle if given, the rows are kept apart and put in random order, for subsets;
   *     otherwise they are reduced as far as is exact
   * @param legacy whether to keep the default priors and coordinates that group terms had in format
   *     1
   */
  public Regression(
      DesignPlan plan,
      PriorStatements statements,
      Table table,
      @Nullable RandomStream shuffle,
      boolean legacy) {
    this.legacy = legacy;
    new PriorClasses(plan).check(statements);
    this.sharded = null;
    Design whole = plan.build(table);
    Shards<Design> only = Shards.inMemory(List.of(whole));
    double[] shifts = Centring.centre(whole, plan.centred());
    Moments moments = Moments.of(whole, plan, Counted.of(plan, legacy), 0, table.rows());
    this.sample = List.of(moments.sample(shifts));
    Specification model =
        specify(
            plan, statements, only, moments, shifts, each -> each.rows(whole, Kernels.fastest()));

    this.specification = model;
    boolean summarise = shuffle == null && hasUsefulStatistics(plan, table.rows());
    if (shuffle != null) {
      Rearrangement.shuffle(whole, shuffle);
    }
    this.design = shuffle != null || summarise ? whole : arrange(whole, plan);
    this.posterior =
        statements.areAlone()
            ? priorsAlone(plan)
            : summarise
                ? summarised(only, model.rows(whole, Kernels.fastest()))
                : inMemory(plan, design, table.rows());
  }

  /**
   * The same over a design in shards, which must stay open while the posterior {@link #usesShards}.
   *
   * @param mostCollapsed if the distinct rows take no more bytes than this, they are brought here
   */
  public Regression(
      DesignPlan plan,
      PriorStatements statements,
      ShardedDesign sharded,
      long mostCollapsed,
      boolean legacy) {
    this.legacy = legacy;
    new PriorClasses(plan).check(statements);
    this.sharded = sharded;
    this.sample = List.of(sharded.moments().sample(sharded.shifts()));
    Specification model =
        specify(
            plan,
            statements,
            sharded.shards(),
            sharded.moments(),
            sharded.shifts(),
            each -> new ShardedRows(sharded, sharded.shards(), each));
    this.specification = model;
    boolean summarise = hasUsefulStatistics(plan, sharded.rows());
    this.design =
        summarise || mostCollapsed == 0
            ? null
            : Collapse.of(sharded, plan.response(), mostCollapsed).orElse(null);
    this.posterior =
        statements.areAlone()
            ? priorsAlone(plan)
            : summarise
                ? summarised(sharded.shards(), new ShardedRows(sharded, sharded.shards(), model))
                : design != null
                    ? inMemory(plan, design, sharded.rows())
                    : byRows(
                        plan,
                        sharded.shards(),
                        sharded.shards(),
                        shards -> new ShardedRows(sharded, shards, model));
  }

  /** A run of format 1 keeps its order, on which its coordinates depend a little. */
  private Design arrange(Design whole, DesignPlan plan) {
    Design distinct = Collapse.apply(whole, plan.response());
    return legacy ? distinct : Rearrangement.sortByLargestTerm(distinct, plan);
  }

  private Posterior<Design> inMemory(DesignPlan plan, Design distinct, int rows) {
    if (distinct.rows() < rows) {
      notes.add(
          String.format(
              Locale.ROOT,
              "The %,d rows reduce exactly to %,d distinct ones.",
              rows,
              distinct.rows()));
    }
    Specification model = specification;
    return byRows(
        plan,
        Shards.inMemory(List.of(distinct)),
        distinct,
        each -> model.rows(each, Kernels.fastest()));
  }

  /** With no rows to inform them, all effects are non-centred. */
  private Posterior<double[]> priorsAlone(DesignPlan plan) {
    notes.add("The likelihood is left out, so the draws are from the priors.");
    Specification model = specification;
    List<String> effects = new Names(plan).effects();
    return new Posterior<>(
        new double[0],
        none -> {
          LogLikelihood nothing = (values, gradient) -> 0;
          return effects.isEmpty()
              ? model.target(nothing)
              : new ConstrainedTarget(
                  Anchor.none(model.terms())
                      .density(model, model.standardisable(nothing, false), effects));
        });
  }

  public boolean usesShards() {
    return posterior.data() instanceof Shards<?>;
  }

  /** The posterior of shards with no group terms, over a copy of them all in this JVM. */
  public Posterior<Design> gathered() {
    Specification model = specification;
    return new Posterior<>(
        requireNonNull(sharded).gather(),
        rows -> model.target(model.rows(rows, Kernels.fastest())));
  }

  private Specification specify(
      DesignPlan plan,
      PriorStatements statements,
      Shards<Design> shards,
      Moments moments,
      double[] shifts,
      Function<Specification, LogLikelihood> rows) {
    Names names = new Names(plan);
    ResponseScale response = ResponseScale.of(moments.response(), plan.family());
    Centring centring = Centring.of(moments, shifts, plan.centred());
    warnings.addAll(plan.warnings());
    double[] inflation = inflation(plan, moments, shifts);
    List<TermColumns> columns =
        plan.groups().stream()
            .map(term -> TermColumns.of(shards, Counted.of(plan, legacy), moments.counted(), term))
            .map(each -> legacy ? each.aboutZero() : each)
            .toList();
    Unknowns unknowns =
        new Unknowns(plan, statements, response, centring, inflation, columns, moments.rows());
    if (unknowns.all.isEmpty()) {
      throw new BadInputException(
          "The formula leaves nothing to estimate. Add a predictor or the intercept.");
    }

    if (!statements.areAlone()) {
      warnings.addAll(ResponseCheck.warnings(plan, statements, shards, moments, shifts));
    }

    plan.groups().forEach(term -> describe(term, plan, moments.rows()));
    Specification model =
        new Specification(
            plan.response(),
            plan.predictors(),
            unknowns.units,
            plan.copies(),
            names.auxiliaries().size(),
            unknowns.hyperparameters,
            new CoefficientMap.Recipe(
                plan.predictors().stream()
                    .flatMap(
                        each ->
                            plan.specials(each).stream()
                                .filter(SpecialTerm::monotonic)
                                .map(term -> term.after(each.value(0))))
                    .toList(),
                unknowns.shrinkages,
                new double[unknowns.all.size()],
                plan.predictors().stream().mapToInt(Predictor::size).sum()
                    + names.auxiliaries().size()),
            centring,
            unknowns.all,
            unknowns.terms);
    return statements.areAlone() ? model : ShrunkInformation.inform(model, rows.apply(model));
  }

  /**
   * Of each predictor's coefficients that have priors of their own, whose collinearity it warns of.
   */
  private double[] inflation(DesignPlan plan, Moments moments, double[] shifts) {
    double[] inflation = new double[shifts.length];
    for (Predictor predictor :
        plan.predictors().subList(0, plan.predictors().size() / plan.copies())) {
      int[] columns =
          IntStream.range(predictor.from(), predictor.to())
              .filter(j -> List.of("b", "bs").contains(plan.classOf(j)))
              .toArray();
      boolean[] centred = new boolean[shifts.length];
      Arrays.fill(centred, predictor.intercept() || plan.family().isOrdinal());
      List<String> names = new Names(plan).coefficients(predictor);
      Collinearity found =
          Collinearity.of(
              moments,
              Centring.of(moments, shifts, centred),
              columns,
              Arrays.stream(columns).mapToObj(j -> names.get(j - predictor.from())).toList());
      IntStream.range(0, columns.length).forEach(k -> inflation[columns[k]] = found.inflation()[k]);
      found.warnings().stream()
          .filter(warning -> !warnings.contains(warning))
          .forEach(warnings::add);
    }
    return inflation;
  }

  /** Whether the likelihood is Gaussian, and its statistics are smaller than its rows. */
  private static boolean hasUsefulStatistics(DesignPlan plan, int rows) {
    long size = plan.names().size() + 1L;
    return plan.response().isNormal()
        && plan.groups().isEmpty()
        && size <= MOST_FOR_STATISTICS
        && size * size * Double.BYTES < plan.bytesPerRow() * rows;
  }

  private Posterior<GaussianStatistics> summarised(Shards<Design> shards, LogLikelihood rows) {
    notes.add(
        String.format(
            Locale.ROOT, "The %,d rows reduce exactly to sufficient statistics.", rows.rows()));
    Specification model = specification;
    return new Posterior<>(
        new GaussianStatistics(shards, rows, model),
        statistics -> model.target(statistics.newLikelihood()));
  }

  /** Makes a chain's own likelihood over the rows, in the form that they have. */
  private interface RowsOf<D> extends Function<D, LogLikelihood>, Serializable {}

  private <D> Posterior<D> byRows(
      DesignPlan plan, Shards<Design> shards, D data, RowsOf<D> likelihood) {
    Specification model = specification;
    if (plan.groups().isEmpty()) {
      return new Posterior<>(data, rows -> model.target(likelihood.apply(rows)));
    }
    LogLikelihood onDriver = likelihood.apply(data);
    Optional<JointLayout> joint =
        legacy ? Optional.empty() : JointLayout.of(model, shards, onDriver.rows());
    GroupSearch.Found found = new GroupSearch(model, onDriver, joint).run(!legacy);
    List<String> effects = new Names(plan).effects();
    return new Posterior<>(data, rows -> found.target(model, likelihood.apply(rows), effects));
  }

  private void describe(GroupTerm term, DesignPlan plan, int rows) {
    List<String> tags = plan.predictors().stream().map(Predictor::tag).toList();
    int levels = term.grouping.size();
    notes.add(
        String.format(
            Locale.ROOT,
            "%s varies over %,d levels of '%s'.",
            IntStream.range(0, term.width())
                .mapToObj(
                    k ->
                        Names.tagged(
                            term.predictor(k) == 0 ? "" : tags.get(term.predictor(k)),
                            term.coefficients.get(k)))
                .collect(Collectors.joining(" + ")),
            levels,
            term.name));
    if (levels == 1 || (levels == rows && plan.response().estimated().contains(Auxiliary.SIGMA))) {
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
    return requireNonNull(design);
  }

  /** A target that works through the rows on a given kernel, to compare kernels. */
  public Target newTarget(Kernel kernel) {
    return specification.target(specification.rows(design(), kernel));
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
