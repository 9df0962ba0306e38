package io.puck.diagnostics;

import io.puck.model.density.Spelling;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Whether a run can be trusted, and for each doubt, what to do about it. */
public record Verdict(boolean converged, List<String> warnings) {
  /** For chains that another sampler made, of which nothing more is known. */
  public static Verdict of(List<Summary> summaries, List<ChainHealth> chains, int length) {
    List<Mixing> variables = Mixing.of(summaries);
    return of(
        Findings.of(variables, chains, Limits.of(chains.size(), length, variables, 1)),
        summaries,
        Verdict::advice);
  }

  /** The advice for a sign may be empty. */
  public static Verdict of(
      Findings findings, List<Summary> summaries, Function<Sign, String> advice) {
    List<String> warnings = new ArrayList<>();
    findings
        .signs()
        .forEach((sign, seen) -> warnings.add((seen + " " + advice.apply(sign)).strip()));
    List<String> undefined =
        summaries.stream()
            .filter(each -> Double.isNaN(each.mean()))
            .map(Summary::variable)
            .toList();
    if (!undefined.isEmpty()) {
      warnings.add(
          "Some draws of "
              + Spelling.list(undefined)
              + " are not finite, so they have no summary. Check how they are computed.");
    }
    return new Verdict(findings.pass(), warnings);
  }

  private static String advice(Sign sign) {
    return switch (sign) {
      case FROZEN -> "Lower the step size, or lengthen the warm-up.";
      case DISAGREEMENT, MISSED_MODE ->
          "Run longer chains; if that does not help, look for several modes or an unidentified"
              + " parameter.";
      case LOW_ESS -> "Run longer chains.";
      case DIVERGENCES -> "Take smaller steps, tighten the priors or reparameterise the model.";
      case LOW_EBFMI -> "Reparameterise heavy-tailed and scale parameters.";
      case DEPTH_LIMIT -> "Raise the limit, or give weakly identified parameters tighter priors.";
      case RARE_DIVERGENCES -> "";
    };
  }
}
