package io.puck.diagnostics;

import io.puck.model.density.Spelling;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What the checks make of some chains.
 *
 * @param signs each that was seen, with what was seen
 * @param shortfall by about what factor the chains are too short; at most 1 if they are not
 */
public record Findings(Map<Sign, String> signs, double shortfall) {
  private static final double LEAST_EBFMI = 0.3;

  /**
   * With adaptive steps, a run may diverge in this share of its transitions. With fixed steps, one
   * divergence can mean that a neck was missed. See docs/convergence.md.
   */
  private static final double RARE = 0.001;

  public static Findings of(List<Mixing> variables, List<ChainHealth> chains, Limits limits) {
    Map<Sign, String> signs = new EnumMap<>(Sign.class);
    mixing(variables, limits, signs);
    sampler(chains, signs);
    return new Findings(signs, limits.shortfall(variables));
  }

  public Findings with(Sign sign, String seen) {
    Map<Sign, String> more = new EnumMap<>(Sign.class);
    more.putAll(signs);
    more.put(sign, seen);
    return new Findings(more, shortfall);
  }

  public boolean has(Sign sign) {
    return signs.containsKey(sign);
  }

  public boolean pass() {
    return signs.keySet().stream().noneMatch(Sign::failsTheRun);
  }

  private static void mixing(List<Mixing> variables, Limits limits, Map<Sign, String> signs) {
    if (variables.isEmpty()) {
      signs.put(Sign.FROZEN, "No variable changes from draw to draw, so the chains did not move.");
    }
    List<String> unmixed =
        worst(
            variables,
            limits::rhatOf,
            each -> limits.rhatOf(each) > limits.rhat(),
            -1,
            "%s (%.3f)");
    List<String> strays =
        variables.stream().filter(limits::hasStray).map(Mixing::variable).toList();
    if (!unmixed.isEmpty() || !strays.isEmpty()) {
      signs.put(
          Sign.DISAGREEMENT,
          (unmixed.isEmpty()
                  ? "One chain stands apart from the rest in " + Spelling.list(strays)
                  : "R-hat is above " + limits.rhat() + " for " + Spelling.list(unmixed))
              + ". The chains disagree, so do not use these draws.");
    }
    List<String> few =
        worst(variables, Mixing::ess, each -> each.ess() < limits.ess(), 1, "%s (%.0f)");
    if (!few.isEmpty()) {
      signs.put(
          Sign.LOW_ESS,
          "The effective sample size is below "
              + limits.ess()
              + " for "
              + Spelling.list(few)
              + ". Their means and intervals are imprecise.");
    }
  }

  private static void sampler(List<ChainHealth> chains, Map<Sign, String> signs) {
    long all = chains.stream().mapToLong(ChainHealth::transitions).sum();
    long divergences = chains.stream().mapToLong(ChainHealth::divergences).sum();
    if (divergences > (chains.stream().allMatch(ChainHealth::adaptiveSteps) ? RARE * all : 0)) {
      signs.put(
          Sign.DIVERGENCES,
          share(divergences, all) + " diverged, so part of the posterior may have been missed.");
    } else if (divergences > 0) {
      signs.put(
          Sign.RARE_DIVERGENCES,
          share(divergences, all)
              + " diverged. So few do not fail a run, but the far tails may be less sure than the"
              + " rest.");
    }
    List<String> low =
        IntStream.range(0, chains.size())
            .filter(c -> chains.get(c).ebfmi() < LEAST_EBFMI)
            .mapToObj(c -> String.format(Locale.ROOT, "%d (%.2f)", c + 1, chains.get(c).ebfmi()))
            .toList();
    if (!low.isEmpty()) {
      signs.put(
          Sign.LOW_EBFMI,
          "E-BFMI is below "
              + LEAST_EBFMI
              + " in chain "
              + Spelling.list(low)
              + ", so the tails may be poorly explored.");
    }
    long depthHits = chains.stream().mapToLong(ChainHealth::depthHits).sum();
    if (depthHits > 0) {
      signs.put(
          Sign.DEPTH_LIMIT,
          share(depthHits, all) + " hit the limit on tree depth. That costs time, not accuracy.");
    }
  }

  private static List<String> worst(
      List<Mixing> variables,
      ToDoubleFunction<Mixing> figure,
      Predicate<Mixing> fails,
      int sign,
      String format) {
    return variables.stream()
        .filter(fails)
        .sorted(Comparator.comparingDouble(each -> sign * figure.applyAsDouble(each)))
        .map(
            each -> String.format(Locale.ROOT, format, each.variable(), figure.applyAsDouble(each)))
        .toList();
  }

  private static String share(long count, long all) {
    return String.format(
            Locale.ROOT, "%,d of %,d transitions (%.2g%%)", count, all, 100.0 * count / all)
        .replace("1.0e+02", "100");
  }
}
