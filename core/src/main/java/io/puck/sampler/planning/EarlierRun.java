package io.puck.sampler.planning;

import io.puck.math.ByteWriter;
import io.puck.model.density.Target;
import io.puck.sampler.chain.ChainEnd;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Settings;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * An earlier run of the same parameters, to start warm from. Only efficiency rests on it.
 *
 * @param states of its chains at their ends
 */
public record EarlierRun(Plan plan, List<byte[]> states) {
  /** Further chains share these, so that a plan stays small. */
  private static final int MOST_ENDS = 16;

  /** Equal for targets whose coordinates stand for the same parameters. */
  public static String signature(Target target) {
    ByteWriter names =
        new ByteWriter().flag(target.standardised().isPresent()).integer(target.held().length);
    IntStream.range(0, target.dimension()).mapToObj(target::coordinateName).forEach(names::text);
    return names.digest();
  }

  /**
   * The choice with its chains started where the earlier ones ended, if the two are of one method.
   */
  Optional<Choice> inherit(Choice cold, Options options) {
    Settings before = plan.settings();
    Settings now = cold.plan().settings();
    if (before.integrator() != now.integrator()
        || before.metric() != now.metric()
        || (before.algorithm() != now.algorithm()
            && !(before.algorithm().buildsTree() && now.algorithm().buildsTree()))
        || !before.variations().equals(now.variations())) {
      return Optional.empty();
    }
    List<ChainEnd> chainEnds =
        states.stream().limit(MOST_ENDS).map(state -> ChainEnd.of(plan, state)).toList();
    return Optional.of(
        new Choice(
            new Plan(now.withLengths(options.warmupWhenWarm(), now.draws()), chainEnds),
            cold.reason()
                + "; the chains start with the earlier run's positions, metric and step size",
            cold.warnings(),
            cold.fallback(),
            cold.passes()));
  }

  /** The trajectory that the earlier run's pilot found, if it was for this integrator. */
  Optional<Pilot.Trial> trial(Settings.IntegratorKind kind, int subsets) {
    Settings before = plan.settings();
    Integer steps = before.steps();
    Double stepSize = before.stepSize();
    return before.integrator() == kind
            && before.subsets() == subsets
            && steps != null
            && steps > 0
            && stepSize != null
        ? Optional.of(new Pilot.Trial(steps, steps * stepSize, Double.NaN, 0, true))
        : Optional.empty();
  }
}
