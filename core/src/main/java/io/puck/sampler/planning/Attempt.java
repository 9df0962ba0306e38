package io.puck.sampler.planning;

import io.puck.sampler.chain.ChainEnd;
import io.puck.sampler.chain.ChainStatistics;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.options.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The chains that a choice gave.
 *
 * @param states of the chains at their ends
 * @param logDensities of each chain's draws
 */
public record Attempt(
    Choice choice, List<ChainStatistics> chains, List<byte[]> states, double[][] logDensities) {
  /** A chain with less than this share of its time outside one mode has not left it. */
  private static final double STRAY_SHARE = 0.01;

  /** Of those that a mode's mass calls for. The estimate of that mass is rough. */
  private static final double FEWEST_VISITS = 1.0 / 30;

  /** A chain that mixes well may still miss a mode with less than this share of the mass. */
  private static final double OFTEN_VISITED = 0.01;

  public Settings settings() {
    return choice.plan().settings();
  }

  /** The search, the pilot runs and any discarded attempt included. */
  public double warmupPasses() {
    return choice.passes() + chains.stream().mapToDouble(ChainStatistics::warmupPasses).sum();
  }

  public double samplingPasses() {
    return chains.stream().mapToDouble(ChainStatistics::samplingPasses).sum();
  }

  public double passes() {
    return warmupPasses() + samplingPasses();
  }

  List<ChainEnd> ends() {
    return states.stream().map(state -> ChainEnd.of(choice.plan(), state)).toList();
  }

  /** Says so if most chains spent next to no time in a mode that holds a real share of the mass. */
  public Optional<String> missedMode() {
    Mode[] modes = choice.plan().modes;
    if (modes.length < 2 || chains.stream().anyMatch(chain -> chain.visits().length == 0)) {
      return Optional.empty();
    }
    double heaviest = Arrays.stream(modes).mapToDouble(Mode::logMass).max().orElseThrow();
    double[] weights =
        Arrays.stream(modes).mapToDouble(mode -> Math.exp(mode.logMass() - heaviest)).toArray();
    double total = Arrays.stream(weights).sum();
    double missed =
        IntStream.range(0, modes.length)
            .filter(
                k -> weights[k] > Math.exp(-Mode.NEGLIGIBLE) && isShunned(k, weights[k] / total))
            .mapToDouble(k -> weights[k] / total)
            .sum();
    return missed == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "The search found %d modes, and most chains missed one that seems to hold about"
                    + " %s%% of the mass.",
                modes.length,
                new BigDecimal(100 * missed, new MathContext(2)).toPlainString()));
  }

  /** One chain's stay in a mode says nothing of its share, unless others come and go too. */
  private boolean isShunned(int mode, double share) {
    long away =
        chains.stream()
            .map(ChainStatistics::visits)
            .filter(visits -> visits[mode] < FEWEST_VISITS * share * Arrays.stream(visits).sum())
            .count();
    return away == chains.size() || (share >= OFTEN_VISITED && 2 * away > chains.size());
  }

  /** Whether the chains keep to known modes, and not all to the same. */
  public boolean isDivided() {
    Set<Integer> homes = new HashSet<>();
    for (ChainStatistics chain : chains) {
      double[] visits = chain.visits();
      double all = Arrays.stream(visits).sum();
      OptionalInt home =
          IntStream.range(0, visits.length)
              .filter(k -> visits[k] > (1 - STRAY_SHARE) * all)
              .findFirst();
      if (home.isEmpty()) {
        return false;
      }
      homes.add(home.getAsInt());
    }
    return homes.size() > 1;
  }
}
