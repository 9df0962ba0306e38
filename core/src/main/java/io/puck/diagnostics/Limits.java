package io.puck.diagnostics;

import io.puck.math.Special;
import java.util.List;
import org.apache.commons.math3.distribution.ChiSquaredDistribution;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * What each variable of a run must meet. The usual limits hold for a few dozen variables. The worst
 * of thousands passes them by chance alone, so they widen with the number that are judged.
 *
 * @param rhat the most for R-hat, nested where the chains are many
 * @param ess the least for the effective sample size
 * @param stray the most for {@link Agreement#stray}
 */
public record Limits(double rhat, int ess, double stray) {
  private static final double USUAL_RHAT = 1.01;
  private static final int ESS_PER_CHAIN = 100;

  /** The chance that a run of independent draws fails any one of the checks. */
  private static final double FALSE_ALARMS = 0.002;

  /** More draws than this are allowed for as if they had this effective size. */
  private static final int FAIR_ESS = 1500;

  /** Chains that each stay where they began pool into superchains that agree, but exceed this. */
  private static final double UNMIXED_RHAT = 1.2;

  /**
   * Chance alone takes no variable with a larger ESS past the usual limits, so those are not
   * counted.
   */
  private static final int SAFE_ESS = 2500;

  private static final int FEW_VARIABLES = 30;

  /** The standard deviation of the log of an estimate of ESS near its limit. */
  private static final double ESS_NOISE = 0.2;

  /**
   * The limits for a run of this shape.
   *
   * @param length the draws of each chain
   * @param groups how many runs like this one are judged together
   */
  public static Limits of(int chains, int length, List<Mixing> variables, int groups) {
    double count =
        groups
            * (double)
                Math.max(1, variables.stream().filter(each -> each.ess() < SAFE_ESS).count());
    double chainMeans = groups * (double) Math.max(1, variables.size()) * chains;
    int halves = 2 * (chains < Agreement.MANY ? chains : Agreement.SUPERCHAINS);
    // The variance between halves is chi-squared. R-hat is the larger of two such figures.
    double ratio =
        new ChiSquaredDistribution(null, halves - 1)
                .inverseCumulativeProbability(1 - FALSE_ALARMS / 2 / count)
            / (halves - 1);
    double usualEss = ESS_PER_CHAIN * Math.min(chains, Agreement.SUPERCHAINS);
    double draws = Math.max(usualEss, Math.min(FAIR_ESS, (double) chains * length));
    double extremity =
        Special.normalQuantile(0.5 / Math.max(count, FEW_VARIABLES))
            - Special.normalQuantile(0.5 / FEW_VARIABLES);
    return new Limits(
        Math.max(
            USUAL_RHAT, Math.round(1000 * Math.sqrt(1 + (ratio - 1) * halves / draws)) / 1000.0),
        (int) Math.round(usualEss * Math.exp(ESS_NOISE * extremity)),
        chains < Agreement.MANY
            ? Double.POSITIVE_INFINITY
            : -new TDistribution(null, 2 * chains - 3)
                .inverseCumulativeProbability(FALSE_ALARMS / 2 / chainMeans));
  }

  /** The same, where the ESS must also reach a target. */
  public Limits withEss(int target) {
    return new Limits(rhat, Math.max(ess, target), stray);
  }

  /** The R-hat that counts. */
  double rhatOf(Mixing mixing) {
    Agreement many = mixing.agreement();
    return Double.isNaN(many.nestedRhat()) || mixing.rhat() > UNMIXED_RHAT
        ? mixing.rhat()
        : many.nestedRhat();
  }

  boolean hasStray(Mixing mixing) {
    return mixing.agreement().stray() > stray;
  }

  /** By about what factor the chains are too short for a variable. It passes at 1 or less. */
  public double shortfall(Mixing mixing) {
    double own = rhatOf(mixing);
    double byRhat = own > rhat ? (own - 1) / (rhat - 1) : 0;
    double byStray = hasStray(mixing) ? Math.pow(mixing.agreement().stray() / stray, 2) : 0;
    return Math.max(Math.max(byRhat, byStray), ess / mixing.ess());
  }

  /** That of the worst. */
  public double shortfall(List<Mixing> variables) {
    return variables.stream().mapToDouble(this::shortfall).max().orElse(0);
  }
}
