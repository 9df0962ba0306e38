package io.puck.regression.score;

import static java.util.Objects.requireNonNull;

import io.puck.diagnostics.Quantiles;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.regression.formula.Formula;
import io.puck.regression.likelihood.Link;
import io.puck.table.ChunkBuilder;
import io.puck.table.Column;
import io.puck.table.Conventions;
import io.puck.table.Extent;
import io.puck.table.Origin;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The effect of each predictor, as brms's {@code conditional_effects} has it: for one trial, with
 * no group effects, and with other numbers at their means and other factors at their first levels.
 */
public final class ConditionalEffects {
  private static final int MOST_EFFECTS = 18;
  private static final int MOST_CURVES = 8;
  private static final int MOST_LEVELS = 20;
  private static final int POINTS = 51;

  private final DesignPlan plan;
  private final Map<String, Extent> extents;
  private final Map<String, Column> columns = new LinkedHashMap<>();

  public ConditionalEffects(Calibration model, Map<String, Extent> extents) {
    this.plan =
        new DesignPlan(model, model.parsed().keeping("NA", model.available()).withoutTrials());
    this.extents = extents;
    model.columns().forEach(column -> columns.put(column.name(), column));
  }

  /** Those whose draws it needs, in order. */
  public List<String> variables() {
    return Scorer.variables(plan);
  }

  /** Of the first few predictors. One is left out if the model is undefined somewhere along it. */
  public List<ConditionalEffect> of(double[][] draws) {
    Scorer scorer = new Scorer(plan, draws, 0);
    Formula formula = plan.formula();
    List<String> predicted = plan.response().predicted();
    List<List<String>> ofMean =
        (plan.family().isCategorical() ? formula.rightSides() : Stream.of(formula.mean()))
            .flatMap(side -> side.termColumns().stream())
            .toList();
    List<ConditionalEffect> effects = new ArrayList<>();
    for (int predictor = 0; predictor <= predicted.size(); predictor++) {
      List<List<String>> terms =
          predictor == 0
              ? ofMean
              : requireNonNull(formula.further().get(predicted.get(predictor - 1))).termColumns();
      for (String name : terms.stream().flatMap(List::stream).distinct().toList()) {
        Column column = column(name);
        if (effects.size() < MOST_EFFECTS
            && (column.hasLevels()
                ? !column.levels().isEmpty()
                : extent(name).least() < extent(name).most())) {
          effect(scorer, predictor, column, partner(name, terms, predictor))
              .ifPresent(effects::add);
        }
      }
    }
    return effects;
  }

  private Column column(String name) {
    return requireNonNull(columns.get(name));
  }

  private Extent extent(String name) {
    return requireNonNull(extents.get(name));
  }

  /**
   * The first small factor that shares a term with a column. Categories have the curves if there
   * are any.
   */
  private Optional<Column> partner(String name, List<List<String>> terms, int predictor) {
    return terms.stream()
        .filter(term -> term.contains(name))
        .flatMap(List::stream)
        .filter(other -> !other.equals(name))
        .map(this::column)
        .filter(other -> other.levels().size() > 1 && other.levels().size() <= MOST_CURVES)
        .filter(other -> predictor > 0 || plan.calibration().categories().isEmpty())
        .findFirst();
  }

  private Optional<ConditionalEffect> effect(
      Scorer scorer, int predictor, Column column, Optional<Column> partner) {
    List<String> levels = column.levels().stream().limit(MOST_LEVELS).toList();
    Extent extent = extent(column.name());
    double[] xs =
        column.hasLevels()
            ? IntStream.range(0, levels.size()).asDoubleStream().toArray()
            : IntStream.range(0, POINTS)
                .mapToDouble(
                    i -> extent.least() + (extent.most() - extent.least()) * i / (POINTS - 1))
                .toArray();
    List<String> categories = predictor == 0 ? plan.calibration().categories() : List.of();
    List<ConditionalEffect.Curve> curves = new ArrayList<>();
    try {
      for (String level : partner.map(Column::levels).orElse(List.of(""))) {
        ChunkBuilder builder =
            new ChunkBuilder(
                plan.columns(), plan.textColumns(), Conventions.DEFAULT.withMissing(List.of()));
        for (double x : xs) {
          for (int j = 0; j < plan.columns().size(); j++) {
            Column own = column(plan.columns().get(j));
            builder.put(
                j,
                own.equals(column)
                    ? (column.hasLevels() ? levels.get((int) x) : cell(own, x))
                    : partner.equals(Optional.of(own)) ? level : held(own));
          }
          builder.endRow(-1);
        }
        Rows rows =
            plan.rows(builder.build(Origin.QUERY), fault -> new BadInputException(fault.message()));
        List<List<double[]>> figures = figures(scorer, predictor, rows);
        for (int k = 0; k < Math.min(MOST_CURVES, figures.get(0).size()); k++) {
          curves.add(
              new ConditionalEffect.Curve(
                  categories.isEmpty() ? level : categories.get(k),
                  along(figures, k, 0),
                  along(figures, k, 2),
                  along(figures, k, 3)));
        }
      }
    } catch (BadInputException undefined) {
      return Optional.empty();
    }
    String outcome =
        predictor > 0
            ? plan.response().predicted().get(predictor - 1)
            : plan.formula().response().label();
    return Optional.of(new ConditionalEffect(outcome, column.name(), xs, levels, curves))
        .filter(effect -> curves.stream().allMatch(curve -> Vectors.isFinite(curve.mean())));
  }

  private Object held(Column column) {
    return !column.levels().isEmpty()
        ? column.levels().get(0)
        : column.type().isNumeric() && !Double.isNaN(extent(column.name()).mean())
            ? cell(column, extent(column.name()).mean())
            : extent(column.name()).example();
  }

  private static Object cell(Column column, double value) {
    return switch (column.type()) {
      case DATE -> LocalDate.ofEpochDay(Math.round(value));
      case TIMESTAMP -> Instant.ofEpochSecond(Math.round(value));
      default -> value;
    };
  }

  /** For each row, the summary of its one outcome or of each category's probability. */
  private List<List<double[]>> figures(Scorer scorer, int predictor, Rows rows) {
    List<List<double[]>> figures = new ArrayList<>();
    if (predictor == 0) {
      scorer.expectEach(
          rows,
          0,
          rows.count(),
          row ->
              figures.add(
                  Arrays.stream(
                          scorer.probabilities().length > 0
                              ? scorer.probabilities()
                              : new double[][] {scorer.means()})
                      .map(Quantiles.USUAL::summarise)
                      .toList()));
    } else {
      String name = plan.response().predicted().get(predictor - 1);
      Link link =
          plan.family()
              .link(
                  plan.family().auxiliaries().stream()
                      .filter(each -> each.name().equals(name))
                      .findFirst()
                      .orElseThrow());
      scorer.linearPredictors(
          rows,
          predictor,
          eta -> figures.add(List.of(Quantiles.USUAL.summarise(Vectors.map(eta, link::inverse)))));
    }
    return figures;
  }

  private static double[] along(List<List<double[]>> figures, int outcome, int figure) {
    return figures.stream().mapToDouble(row -> row.get(outcome)[figure]).toArray();
  }
}
