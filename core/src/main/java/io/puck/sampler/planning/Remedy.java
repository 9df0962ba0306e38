package io.puck.sampler.planning;

import io.puck.diagnostics.Findings;
import io.puck.diagnostics.Sign;
import io.puck.diagnostics.Summary;
import io.puck.model.density.Spelling;
import io.puck.model.density.Target;
import io.puck.sampler.chain.ChainEnd;
import io.puck.sampler.chain.ChainStatistics;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.sampler.options.Settings;
import io.puck.sampler.transition.Funnel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * What to change after an attempt has failed its checks. Each retry changes the method or at least
 * doubles the length, so none is a second throw of the same dice.
 */
public final class Remedy {
  private static final double CAREFUL_ACCEPT = 0.95;
  private static final double VERY_SLOW = 2;
  private static final int DEEP = 12;
  private static final int MOST_DENSE = 300;

  /** More trajectories than this share at the limit on depth mean that the metric is poor. */
  private static final double OFTEN = 0.05;

  /** A longer run aims this far past the limits, since an estimate from poor chains is rough. */
  private static final double MARGIN = 3;

  /** Of a long retry's iterations after warm-up, this share again is spent on warm-up. */
  private static final double WARMUP_SHARE = 0.1;

  /**
   * Chains that are this far short are in different places. A retry could only lose one of those.
   */
  private static final double HOPELESS = 40;

  private final Target target;
  private final Attempt attempt;
  private final Findings findings;
  private final List<String> changes = new ArrayList<>();
  private Settings settings;
  private List<ChainEnd> ends;
  private List<Funnel> funnels;
  private double spent;

  /** What an iteration of all the chains is expected to cost. */
  private double passesEach;

  private Remedy(Target target, Attempt attempt, Findings findings) {
    this.target = target;
    this.funnels = List.of(attempt.choice().plan().funnels);
    this.spent = attempt.passes();
    this.attempt = attempt;
    this.findings = findings;
    this.settings = attempt.settings();
    this.ends = attempt.ends();
    this.passesEach = attempt.samplingPasses() / settings.draws();
  }

  /**
   * Empty if nothing within the allowance would help.
   *
   * @param mayLengthen false where the chains will be extended in any case
   */
  public static Optional<Choice> of(
      Target target, Attempt attempt, Findings findings, boolean mayLengthen) {
    return findings.pass()
            || !attempt.choice().allowance().open()
            || !attempt.settings().algorithm().buildsTree()
        ? Optional.empty()
        : new Remedy(target, attempt, findings).choose(mayLengthen);
  }

  private Optional<Choice> choose(boolean mayLengthen) {

    boolean moved = findings.has(Sign.DISAGREEMENT) && !target.hasInitialValues() && moveStrays();
    if (!moved && (attempt.isDivided() || findings.has(Sign.MISSED_MODE))) {
      return Optional.empty();
    }
    // After either of these, the last attempt says little of how the next will mix.
    boolean transformed = findFunnels() || moved;
    boolean hopeless = findings.shortfall() > HOPELESS;
    if (!transformed) {
      shortenSteps();
      enrichMetric();
    }
    Choice before = attempt.choice();
    Allowance allowance = before.allowance().after(attempt.passes());
    double iterations = allowance.left(spent) / passesEach;
    int affordable =
        (int)
            Math.min(
                Math.min(iterations - settings.warmup(), iterations / (1 + WARMUP_SHARE))
                    / before.draws(),
                (double) SamplerOptions.MOST_ITERATIONS
                    / Math.max(before.draws(), settings.thin()));
    int thinning = Math.min(allowance.thinning(), affordable);
    if (mayLengthen
        && !transformed
        && !hopeless
        && affordable >= 2 * thinning
        && (findings.shortfall() > 1 || findings.has(Sign.LOW_EBFMI))) {
      int wanted = (int) Math.ceil(thinning * MARGIN * Math.max(1, findings.shortfall()));
      thinning = Math.min(wanted, affordable);
      changes.add(
          "chains " + thinning + " times as long, thinned to the draws that were asked for");
    }
    if (changes.isEmpty() || thinning < allowance.thinning()) {
      return Optional.empty();
    }
    int draws = before.draws() * thinning;
    Settings longer =
        settings.withLengths(
            Math.max(settings.warmup(), (int) (WARMUP_SHARE * draws)),
            draws,
            settings.thin() / allowance.thinning() * thinning);
    return Optional.of(
        new Choice(
            before.plan().retry(longer, ends, funnels),
            "the last attempt " + faults() + ", so this one has " + String.join(", and ", changes),
            before.warnings(),
            null,
            spent,
            new Allowance(true, allowance.firstCost(), thinning)));
  }

  /**
   * Starts each chain that is stuck where there is next to no mass at the end of one that is not. A
   * chain's mass is about its typical density times the volume of its metric. That is rough, so its
   * densities must also lie below those of the best chain.
   */
  private boolean moveStrays() {
    List<ChainEnd> all = ends;
    double[][] sorted =
        Arrays.stream(attempt.logDensities())
            .map(chain -> Arrays.stream(chain).sorted().toArray())
            .toArray(double[][]::new);
    double[] logMass =
        IntStream.range(0, all.size())
            .mapToDouble(c -> Summary.quantile(sorted[c], 0.5) + all.get(c).metric().logVolume())
            .toArray();
    int best =
        IntStream.range(0, all.size())
            .filter(c -> Double.isFinite(logMass[c]))
            .boxed()
            .max(Comparator.comparingDouble(c -> logMass[c]))
            .orElse(0);
    double least = logMass[best] - Mode.NEGLIGIBLE - Math.sqrt(target.dimension());
    List<ChainEnd> kept =
        IntStream.range(0, all.size())
            .filter(
                c ->
                    !(logMass[c] < least
                        && Summary.quantile(sorted[c], 0.95)
                            < Summary.quantile(sorted[best], 0.05)))
            .mapToObj(all::get)
            .toList();
    if (kept.size() == all.size()) {
      return false;
    }
    ends = kept;
    changes.add(
        "a new start for "
            + (all.size() - kept.size())
            + " of the chains, which were stuck where there is next to no mass");
    return true;
  }

  private boolean findFunnels() {
    // Moves along a funnel are not reversible, as a subsampled accept step needs.
    if (funnels.isEmpty()
        && !attempt.choice().plan().isSubsampled()
        && !settings.integrator().isSplit()
        && target.held().length == 0) {
      FunnelSearch search =
          new FunnelSearch(target, ends.stream().map(ChainEnd::position).toList());
      funnels = search.run();
      spent += search.passes;
      if (!funnels.isEmpty()) {
        changes.add(
            "moves along the funnel of "
                + Spelling.list(
                    funnels.stream()
                        .map(funnel -> target.coordinateName(funnel.scale()))
                        .distinct()
                        .toList()));
        return true;
      }
    }
    return false;
  }

  private void shortenSteps() {
    // Chains that are very slow mostly stick where the steps must often be cut.
    boolean sticky =
        findings.shortfall() > VERY_SLOW
            && findings.shortfall() <= HOPELESS
            && !settings.integrator().isSplit();
    if ((findings.has(Sign.DIVERGENCES) || findings.has(Sign.FROZEN) || sticky)
        && settings.targetAccept() < CAREFUL_ACCEPT) {
      settings = settings.withTuning(settings.metric(), CAREFUL_ACCEPT, settings.maxDepth());
      passesEach *= 1.5;
      changes.add("smaller steps");
    }
  }

  private void enrichMetric() {
    double depthHits =
        attempt.chains().stream().mapToDouble(ChainStatistics::depthHits).average().orElseThrow();
    if (depthHits < OFTEN * settings.draws() || settings.integrator().isSplit()) {
      return;
    }
    Settings.MetricKind richest =
        ends.get(0).position().length <= MOST_DENSE
            ? Settings.MetricKind.DENSE
            : Settings.MetricKind.LOW_RANK;
    if (settings.metric() != richest) {
      settings = settings.withTuning(richest, settings.targetAccept(), settings.maxDepth());
      changes.add("a " + Options.label(richest) + " metric");
    } else if (settings.maxDepth() < DEEP) {
      passesEach += depthHits / settings.draws() * settings.chains() * (1 << DEEP);
      settings = settings.withTuning(richest, settings.targetAccept(), DEEP);
      changes.add("longer trajectories");
    }
  }

  private String faults() {
    return findings.has(Sign.DIVERGENCES)
        ? "diverged"
        : findings.has(Sign.DISAGREEMENT) ? "had chains that disagreed" : "mixed too slowly";
  }
}
