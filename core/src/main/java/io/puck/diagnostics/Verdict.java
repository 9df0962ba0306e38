package io.puck.diagnostics;

import io.puck.model.density.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** Whether a run can be trusted, and for each doubt, what to do about it. */
public record Verdict(boolean converged, List<String> warnings) {
  private static final double MAX_RHAT = 1.01;
  private static final int MIN_ESS_PER_CHAIN = 100;
  private static final double MIN_EBFMI = 0.3;

  public static Verdict of(List<Summary> summaries, List<ChainHealth> chains) {
    List<String> warnings = new ArrayList<>();
    mixing(summaries, chains.size(), warnings);
    sampler(chains, warnings);
    boolean converged = warnings.isEmpty();
    long depthHits = chains.stream().mapToLong(ChainHealth::depthHits).sum();
    if (depthHits > 0) {
      warnings.add(
          share(depthHits, chains)
              + " hit the limit on tree depth. That costs time, not accuracy. Raise --max-depth,"
              + " try --metric dense, or give weakly identified parameters tighter priors.");
    }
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
    return new Verdict(converged, warnings);
  }

  /** By what factor a variable misses the limit on R-hat or on ESS. It passes at 1 or less. */
  public static double shortfall(Summary summary, int chains) {
    return shortfall(summary, chains, 0);
  }

  /** The same, where the ESS must also reach a target. */
  public static double shortfall(Summary summary, int chains, int target) {
    if (Double.isNaN(summary.mean()) || summary.sd() == 0) {
      return 0;
    }
    double byRhat = summary.rhat() > MAX_RHAT ? (summary.rhat() - 1) / (MAX_RHAT - 1) : 0;
    return Math.max(byRhat, Math.max(target, MIN_ESS_PER_CHAIN * chains) / smallerEss(summary));
  }

  private static void mixing(List<Summary> summaries, int chains, List<String> warnings) {
    List<Summary> varying =
        summaries.stream().filter(each -> !Double.isNaN(each.mean()) && each.sd() != 0).toList();
    if (varying.isEmpty()) {
      warnings.add(
          "No variable changes from draw to draw, so the chains did not move. Lower --step-size, or"
              + " lengthen --warmup.");
    }
    List<String> unmixed =
        worst(varying, Summary::rhat, each -> each.rhat() > MAX_RHAT, -1, "%s (%.3f)");
    if (!unmixed.isEmpty()) {
      warnings.add(
          "R-hat is above "
              + MAX_RHAT
              + " for "
              + Spelling.list(unmixed)
              + ". The chains disagree, so do not use these draws. Raise --warmup and --draws; if"
              + " that does not help, look for several modes or an unidentified parameter.");
    }
    int least = MIN_ESS_PER_CHAIN * chains;
    List<String> few =
        worst(varying, Verdict::smallerEss, each -> smallerEss(each) < least, 1, "%s (%.0f)");
    if (!few.isEmpty()) {
      warnings.add(
          "The effective sample size is below "
              + least
              + " for "
              + Spelling.list(few)
              + ". Their means and intervals are imprecise. Raise --draws.");
    }
  }

  private static void sampler(List<ChainHealth> chains, List<String> warnings) {
    long divergences = chains.stream().mapToLong(ChainHealth::divergences).sum();
    if (divergences > 0) {
      warnings.add(
          share(divergences, chains)
              + " diverged, so part of the posterior may have been missed. Raise --target-accept,"
              + " to 0.95 or more; if they remain, tighten the priors or reparameterise the"
              + " model.");
    }
    List<String> low =
        IntStream.range(0, chains.size())
            .filter(c -> chains.get(c).ebfmi() < MIN_EBFMI)
            .mapToObj(c -> String.format(Locale.ROOT, "%d (%.2f)", c + 1, chains.get(c).ebfmi()))
            .toList();
    if (!low.isEmpty()) {
      warnings.add(
          "E-BFMI is below "
              + MIN_EBFMI
              + " in chain "
              + Spelling.list(low)
              + ", so the tails may be poorly explored. Raise --warmup, or reparameterise"
              + " heavy-tailed and scale parameters.");
    }
  }

  /** A discrete variable may have no tail ESS. One with no bulk ESS has too few draws to tell. */
  public static double smallerEss(Summary summary) {
    if (Double.isNaN(summary.essBulk())) {
      return 0;
    }
    return Double.isNaN(summary.essTail())
        ? summary.essBulk()
        : Math.min(summary.essBulk(), summary.essTail());
  }

  private static List<String> worst(
      List<Summary> summaries,
      ToDoubleFunction<Summary> figure,
      Predicate<Summary> fails,
      int sign,
      String format) {
    return summaries.stream()
        .filter(fails)
        .sorted(Comparator.comparingDouble(each -> sign * figure.applyAsDouble(each)))
        .map(
            each -> String.format(Locale.ROOT, format, each.variable(), figure.applyAsDouble(each)))
        .toList();
  }

  private static String share(long count, List<ChainHealth> chains) {
    long all = chains.stream().mapToLong(ChainHealth::transitions).sum();
    return String.format(
            Locale.ROOT, "%,d of %,d transitions (%.2g%%)", count, all, 100.0 * count / all)
        .replace("1.0e+02", "100");
  }
}
