package io.puck.sampler.planning;

import io.puck.math.RandomStream;
import io.puck.model.density.Remainders;
import io.puck.model.density.Subsampling;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.integrator.GaussianSplit;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.mode.ModeSearch;
import io.puck.sampler.mode.NormalityCheck;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Settings;
import io.puck.sampler.transition.SubsampledAccept;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToDoubleFunction;

/**
 * Plans a subsampled accept step, where the target has bounds and they make it cheaper than a pass.
 */
final class SubsamplingPlanner {
  /** With fewer rows, all the passes of a fit take under a second. */
  private static final int FEWEST_ROWS = 50_000;

  /** Bounds above which a row is taken exactly. Each is tried if the one before leaves too much. */
  private static final double[] EXACT_ABOVE = {1e-4, 1e-5, 1e-6};

  /** About the passes that a trajectory takes over the exact rows. */
  private static final int TRAJECTORY = 4;

  /** The noise of the accept step grows with C over the cube of a typical distance. */
  private static final double MOST_RELATIVE_RATE = 0.05;

  /**
   * Of the sum of the remainders: its standard deviation in the bulk, and its height in any tail.
   */
  private static final double MOST_SPREAD = 0.25;

  private static final double MOST_IN_TAIL = 2;
  private static final int BULK_DRAWS = 64;

  private final Target target;
  private final Options options;
  private final Settings leapfrog;
  private final RandomStream random;
  private double passes;

  SubsamplingPlanner(Target target, Options options, Settings leapfrog, RandomStream random) {
    this.target = target;
    this.options = options;
    this.leapfrog = leapfrog;
    this.random = random;
  }

  /** Those that it has spent, whether or not it found a plan. */
  double passes() {
    return passes;
  }

  Optional<Choice> choose(ModeSearch search) {
    if (target.rows() < FEWEST_ROWS || !search.hasPeak() || search.modes().size() > 1) {
      return Optional.empty();
    }
    Mode mode = search.modes().get(0);
    for (double exactAbove : EXACT_ABOVE) {
      Optional<Subsampling> found = target.subsampling(mode.ball(), exactAbove);
      if (found.isEmpty()) {
        break;
      }
      passes++;
      Target approximation = found.get().approximation();
      Target estimate = found.get().estimate();
      if (isCheap(approximation) && isClose(approximation, estimate, mode)) {
        return choose(search, approximation, estimate, exactAbove);
      }
    }
    return Optional.empty();
  }

  private boolean isCheap(Target approximation) {
    Remainders remainders = approximation.remainders().orElseThrow();
    return remainders.rate() <= MOST_RELATIVE_RATE * Math.pow(target.dimension(), 1.5)
        && TRAJECTORY * remainders.cost()
                + SubsampledAccept.ROW_COST * rowsEach(approximation) / target.rows()
            < 0.5;
  }

  private double rowsEach(Target approximation) {
    return SubsampledAccept.typicalRows(
        approximation.remainders().orElseThrow().rate(), target.dimension());
  }

  /** Whether the accept step would seldom refuse, and would let a chain return from each tail. */
  private boolean isClose(Target approximation, Target estimate, Mode mode) {
    WhitenedSpace space = mode.space();
    double[] point = new double[target.dimension()];
    double[] gradient = new double[point.length];
    ToDoubleFunction<double[]> remainder =
        position -> {
          space.toModel(position, point);
          return estimate.logDensity(point, gradient) - approximation.logDensity(point, gradient);
        };
    double[] position = new double[point.length];
    double squares = 0;
    for (int k = 0; k < BULK_DRAWS; k++) {
      random.fillNormal(position);
      squares += Math.pow(remainder.applyAsDouble(position), 2);
    }
    return Math.sqrt(squares / BULK_DRAWS) <= MOST_SPREAD
        && NormalityCheck.tailPositions(mode).stream()
            .noneMatch(tail -> remainder.applyAsDouble(tail) > MOST_IN_TAIL);
  }

  private Optional<Choice> choose(
      ModeSearch search, Target approximation, Target estimate, double exactAbove) {
    Mode mode = search.modes().get(0);
    Survey.Result survey =
        target.isLogConcave()
            ? new Survey.Result(List.of(mode), true, 0)
            : new Survey(target, List.of(mode), random).run(search);
    passes += survey.passes();
    if (!survey.onlyNormal()) {
      return Optional.empty();
    }
    // The chains' rows take one more pass to draw.
    double spent = search.passes() + passes + 1;
    String reason =
        String.format(
            Locale.ROOT,
            "about %,.0f of the %,d rows decide each draw exactly",
            Math.ceil(rowsEach(approximation)),
            target.rows());
    Plan nuts = new Plan(leapfrog, mode, exactAbove);
    NormalityCheck shape = new NormalityCheck(estimate, mode, mode.space(), random);
    Optional<Pilot.Trial> trial =
        shape.isRoughlyNormal() && shape.heavyTail().isEmpty()
            ? Optional.of(tune(approximation, mode)).filter(Pilot.Trial::good)
            : Optional.empty();
    return Optional.of(
        trial
            .map(
                each ->
                    new Choice(
                        new Plan(
                            options.resolveSplit(
                                leapfrog,
                                Settings.IntegratorKind.GAUSSIAN_SPLIT,
                                0,
                                each.angle(),
                                each.steps()),
                            mode,
                            exactAbove),
                        "the posterior is close to normal, tails included, and " + reason,
                        List.of(),
                        nuts,
                        spent))
            .orElseGet(
                () ->
                    new Choice(
                        nuts,
                        "the prior or a few rows keep the posterior from normal, and " + reason,
                        List.of(),
                        null,
                        spent)));
  }

  private Pilot.Trial tune(Target approximation, Mode mode) {
    WhitenedSpace space = mode.space();
    NormalityCheck shape = new NormalityCheck(approximation, mode, space, random);
    double least = options.splitTargetAccept();
    return Pilot.kickless(approximation, shape, least)
        .orElseGet(
            () ->
                new Pilot(approximation, space, new GaussianSplit(approximation, space), random)
                    .tune(Pilot.AUTOMATIC_STEPS, least, shape.hardestTails()));
  }
}
