package io.puck.diagnostics;

import java.util.List;
import java.util.Optional;

/**
 * How well the chains have mixed in one variable.
 *
 * @param ess the smaller of the bulk and tail effective sample sizes
 */
public record Mixing(String variable, double rhat, double ess, Agreement agreement) {
  /** Of the variables that vary, and are finite. */
  public static List<Mixing> of(List<Summary> summaries) {
    return summaries.stream().flatMap(each -> of(each).stream()).toList();
  }

  public static Optional<Mixing> of(Summary summary) {
    return Double.isNaN(summary.mean()) || summary.sd() == 0
        ? Optional.empty()
        : Optional.of(
            new Mixing(
                summary.variable(), summary.rhat(), summary.smallerEss(), summary.agreement()));
  }
}
