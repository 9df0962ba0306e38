package io.puck.report;

import io.puck.diagnostics.Limits;
import io.puck.diagnostics.Mixing;
import io.puck.diagnostics.Summary;
import io.puck.regression.score.ConditionalEffect;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * A run as one page, with no script and nothing to fetch.
 *
 * @param facts how the run was made, a line for each
 * @param column gives the draws of a variable or statistic, chain by chain
 * @param effects present for a formula, whose coefficients come before its other variables
 */
public record Report(
    String title,
    boolean converged,
    List<String> warnings,
    List<String> facts,
    List<Summary> summaries,
    int chains,
    Function<String, double[][]> column,
    Optional<Simulations> simulations,
    Optional<List<ConditionalEffect>> effects) {
  private static final int MOST_TABLED = 500;
  private static final int MOST_PLOTTED = 10;

  /** The page of a run whose report could not be made: its verdict and warnings alone. */
  public static String verdictOnly(String title, boolean converged, List<String> warnings) {
    return Page.of(title, converged, "summary.csv has the estimates.", warnings, "", List.of());
  }

  public String html() {
    Limits limits =
        Limits.of(
            chains, column.apply(summaries.get(0).variable())[0].length, Mixing.of(summaries), 1);
    List<Summary> ordered =
        summaries.stream()
            .sorted(Comparator.comparingDouble(each -> -Math.max(1, shortfall(limits, each))))
            .toList();
    List<Summary> varying = varying(ordered);
    boolean doubtful = simulations.filter(Simulations::isSurprising).isPresent();
    String check =
        simulations
            .map(Simulations::section)
            .orElse(
                Page.section(
                    "Predictive check",
                    "None was made. It needs a formula with no cens(), whose draws the driver"
                        + " holds.",
                    ""));
    return Page.of(
        title,
        converged,
        extremes(varying),
        warnings,
        (doubtful ? "<section class=\"doubt\">\n" + check + "</section>\n" : "")
            + effects
                .map(each -> regression(each, ordered, limits))
                .orElseGet(
                    () ->
                        table(
                                "Summary",
                                "Any that fail a check are marked and come first, the worst at the"
                                    + " top.",
                                ordered,
                                limits)
                            + Page.section(
                                "Intervals",
                                "Medians and 90% intervals.",
                                IntervalPlots.of(varying)))
            + (doubtful ? "" : check)
            + Page.section(
                "Traces, ranks and densities",
                "Variables that fail a check come first. A colour for each chain"
                    + (chains > ChainPlots.MOST_CHAINS
                        ? " of the first " + ChainPlots.MOST_CHAINS
                        : "")
                    + ". Chains that agree overlap, and their ranks lie flat at 1.",
                varying.stream()
                    .limit(MOST_PLOTTED)
                    .map(each -> plots(each.variable(), column.apply(each.variable())))
                    .collect(Collectors.joining()))
            + Page.section(
                "Pairs",
                "Divergent draws are red. Where they gather, as in the neck of a funnel, the"
                    + " sampler could not follow the posterior.",
                PairPlots.of(varying, column))
            + Page.section(
                "Energy",
                "If the changes are much narrower than the energy itself, the tails are explored"
                    + " slowly.",
                ChainPlots.energy(column.apply("energy__"))),
        facts);
  }

  private static List<Summary> varying(List<Summary> variables) {
    return variables.stream().filter(each -> each.sd() > 0 && Double.isFinite(each.sd())).toList();
  }

  /** Group effects and the weights of a smooth's basis are many, and say little one by one. */
  private static boolean isDetail(Summary summary) {
    return summary.variable().startsWith("r_") || summary.variable().startsWith("s_");
  }

  private String regression(
      List<ConditionalEffect> curves, List<Summary> worstFirst, Limits limits) {
    List<Summary> coefficients = summaries.stream().filter(each -> !isDetail(each)).toList();
    List<Summary> details = worstFirst.stream().filter(Report::isDetail).toList();
    return table(
            "Coefficients",
            "Each has a 90% chance of lying between q5 and q95. Any that fail a check are marked.",
            coefficients,
            limits)
        + EffectPlots.section(curves)
        + Page.section(
            "Intervals", "Medians and 90% intervals.", IntervalPlots.of(varying(coefficients)))
        + GroupEffectPlots.section(summaries)
        + (details.isEmpty()
            ? ""
            : table(
                "Other variables",
                "Any that fail a check are marked and come first.",
                details,
                limits));
  }

  private static String table(String heading, String guide, List<Summary> all, Limits limits) {
    List<Summary> tabled = all.subList(0, Math.min(all.size(), MOST_TABLED));
    return Page.section(
        heading,
        (tabled.size() < all.size()
                ? String.format(
                    Locale.ROOT,
                    "%d of the %,d variables; summary.csv has them all. ",
                    tabled.size(),
                    all.size())
                : "")
            + guide,
        Html.table(SummaryTable.rows(tabled), i -> shortfall(limits, tabled.get(i)) > 1));
  }

  private static String extremes(List<Summary> varying) {
    return Stream.concat(
            varying.stream()
                .filter(each -> each.rhat() > 0)
                .max(Comparator.comparingDouble(Summary::rhat))
                .map(
                    each ->
                        String.format(
                            Locale.ROOT,
                            "The largest R-hat is %.3f, for %s.",
                            each.rhat(),
                            each.variable()))
                .stream(),
            varying.stream()
                .min(Comparator.comparingDouble(Summary::smallerEss))
                .map(
                    each ->
                        String.format(
                            Locale.ROOT,
                            "The smallest ESS is %,.0f, for %s.",
                            each.smallerEss(),
                            each.variable()))
                .stream())
        .collect(Collectors.joining(" "));
  }

  private static String plots(String name, double[][] chains) {
    return Html.row(
        Stream.of(
            ChainPlots.trace(name, chains),
            ChainPlots.ranks(chains),
            ChainPlots.densities("density", chains, 330)));
  }

  private static double shortfall(Limits limits, Summary summary) {
    return Mixing.of(summary).map(limits::shortfall).orElse(0.0);
  }
}
