package io.puck.report;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.diagnostics.Verdict;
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
 */
public record Report(
    String title,
    boolean converged,
    List<String> warnings,
    List<String> facts,
    List<Summary> summaries,
    Draws draws,
    Optional<Simulations> simulations) {
  private static final int MOST_TABLED = 500;
  private static final int MOST_PLOTTED = 10;

  private static final String STYLE =
      """
      body { font: 15px/1.45 system-ui, sans-serif; color: #1c2128; background: #fff; max-width: 1120px; margin: 0 auto; padding: 16px; overflow-wrap: anywhere }
      h1 { font-size: 26px; margin: 0 } h2 { font-size: 19px; margin: 32px 0 4px } p { margin: 4px 0 10px }
      header { padding: 14px 18px; border-left: 8px solid #1a7f37; background: #e9f7ec } header.failed { border-color: #c62828; background: #fdecec }
      .row { display: flex; flex-wrap: wrap; gap: 6px 16px; align-items: flex-start } figure { margin: 0; max-width: 100% } figcaption { font-size: 13px; font-weight: 600 }
      .scroll { max-height: 460px; overflow: auto } table { border-collapse: collapse; font-size: 13px; font-variant-numeric: tabular-nums }
      th, td { padding: 2px 10px; text-align: right; white-space: nowrap } th { position: sticky; top: 0; background: #eef1f4 }
      th:first-child, td:first-child { text-align: left } .marked { background: #fdecec; font-weight: 600 }
      svg { display: block } text { font-size: 11px; fill: #4b5560 } path { fill: none; stroke-linecap: round; stroke-linejoin: round }
      .grid { stroke: #e3e6ea } .trace { stroke-width: .7; opacity: .65 } .curve { stroke-width: 1.4 }
      .c0 { stroke: #0072b2 } .c1 { stroke: #e69f00 } .c2 { stroke: #009e73 } .c3 { stroke: #cc79a7 } .c4 { stroke: #56b4e9 } .c5 { stroke: #d55e00 } .c6 { stroke: #888 } .c7 { stroke: #000 }
      .interval { stroke: #0072b2; stroke-width: 2.5 } .median { stroke: #1c2128; stroke-width: 7 }
      .dots { stroke: #0072b2; stroke-width: 2.5; opacity: .45 } .divergent { stroke: #d50000; stroke-width: 5 }
      .simulated { stroke: #56b4e9; opacity: .3 } .observed { stroke: #000; stroke-width: 1.8 }
      """;

  public String html() {
    int chains = draws.chains().size();
    List<Summary> ordered =
        summaries.stream()
            .sorted(
                Comparator.comparingDouble(each -> -Math.max(1, Verdict.shortfall(each, chains))))
            .toList();
    List<Summary> tabled = ordered.subList(0, Math.min(ordered.size(), MOST_TABLED));
    List<Summary> varying =
        ordered.stream().filter(each -> each.sd() > 0 && Double.isFinite(each.sd())).toList();
    Function<String, double[][]> column = name -> draws.column(draws.names().indexOf(name));
    return "<!DOCTYPE html>\n"
        + "<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
        + "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
        + "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none';"
        + " style-src 'unsafe-inline'\">\n"
        + Html.element("title", "Puck: " + title)
        + "<style>\n"
        + STYLE
        + "</style></head><body>\n"
        + (converged ? "<header>\n" : "<header class=\"failed\">\n")
        + Html.element("h1", converged ? "Converged" : "Not converged")
        + Html.element("p", title)
        + Html.element("p", extremes(varying))
        + Html.list(warnings)
        + "</header>\n"
        + section(
            "Summary",
            (tabled.size() < ordered.size()
                    ? String.format(
                        Locale.ROOT,
                        "%d of the %,d variables; summary.csv has them all. ",
                        tabled.size(),
                        ordered.size())
                    : "")
                + "Any that fail a check are marked and come first, the worst at the top. The plots"
                + " follow the same order.",
            Html.table(
                SummaryTable.rows(tabled), i -> Verdict.shortfall(tabled.get(i), chains) > 1))
        + section("Intervals", "Medians and 90% intervals.", IntervalPlots.of(varying))
        + section(
            "Traces, ranks and densities",
            "A colour for each chain"
                + (chains > ChainPlots.MOST_CHAINS ? " of the first " + ChainPlots.MOST_CHAINS : "")
                + ". Chains that agree overlap, and their ranks lie flat at 1.",
            varying.stream()
                .limit(MOST_PLOTTED)
                .map(each -> chains(each.variable(), column.apply(each.variable())))
                .collect(Collectors.joining()))
        + section(
            "Pairs",
            "Divergent draws are red. Where they gather, as in the neck of a funnel, the sampler"
                + " could not follow the posterior.",
            PairPlots.of(varying, column))
        + section(
            "Energy",
            "If the changes are much narrower than the energy itself, the tails are explored"
                + " slowly.",
            ChainPlots.energy(column.apply("energy__")))
        + Html.element("h2", "Predictive check")
        + simulations
            .map(Simulations::section)
            .orElse(Html.element("p", "Puck can simulate data only for a formula."))
        + Html.element("h2", "The run")
        + Html.list(facts)
        + "</body></html>\n";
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
                .min(Comparator.comparingDouble(Verdict::smallerEss))
                .map(
                    each ->
                        String.format(
                            Locale.ROOT,
                            "The smallest ESS is %,.0f, for %s.",
                            Verdict.smallerEss(each),
                            each.variable()))
                .stream())
        .collect(Collectors.joining(" "));
  }

  private static String section(String heading, String guide, String content) {
    return Html.element("h2", heading) + Html.element("p", guide) + content;
  }

  private static String chains(String name, double[][] chains) {
    return Html.row(
        Stream.of(
            ChainPlots.trace(name, chains),
            ChainPlots.ranks(chains),
            ChainPlots.densities("density", chains, 330)));
  }
}
