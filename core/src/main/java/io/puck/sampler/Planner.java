package io.puck.sampler;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Finds the mode, judges the posterior's shape, and picks and tunes the integrator. */
public final class Planner {
  /** The Hessian of more parameters than this costs more than it is likely to save. */
  private static final int MOST_AUTOMATIC = 500;

  /**
   * The same where the search takes many starts, unless the rows are so many that a pass costs more
   * still.
   */
  private static final int MOST_SEARCHED = 150;

  private static final int MOST_EXPLICIT = 1000;

  /** With more steps than these, NUTS is as cheap. */
  private static final int[] AUTOMATIC_STEPS = {1, 2, 3, 4};

  private static final int[] ANY_STEPS = {1, 2, 3, 4, 6, 8, 12, 16, 32};

  /** The kicks are dropped if this many proposals pass without them, and no tail exceeds this. */
  private static final double KICKLESS_ACCEPTANCE = 0.9;

  private static final double KICKLESS_TAIL_EXCESS = 1;

  private static final double[][] NO_SUBSETS = {};

  private final Target target;
  private final Options options;
  private final Settings leapfrog;
  private final RandomStream random;
  private final Optional<Precedent> precedent;
  private final List<String> warnings = new ArrayList<>();

  private Planner(Target target, Options options, long seed, Optional<Precedent> precedent) {
    this.precedent = precedent;
    this.target = target;
    this.options = options;
    this.leapfrog = options.resolve(target.dimension(), seed);
    this.random = RandomStream.of(seed, 0);
  }

  public static Choice choose(Target target, Options options, long seed) {
    return choose(target, options, seed, Optional.empty());
  }

  /** Spares what work the precedent has done already. */
  public static Choice choose(
      Target target, Options options, long seed, Optional<Precedent> precedent) {
    return new Planner(target, options, seed, precedent).choose();
  }

  private Choice choose() {
    Settings.IntegratorKind kind = options.integrator();
    Optional<Target.Standardised> standardised = target.standardised();
    Optional<String> axisOption = leapfrog.variations().axisOption();
    axisOption.ifPresent(this::requireAxes);
    if (standardised.isPresent()) {
      Choice cold = standardised(kind, standardised.get());
      return precedent.flatMap(earlier -> earlier.inherit(cold, options)).orElse(cold);
    }
    Optional<Choice> warm =
        precedent
            .filter(earlier -> !kind.isSplit())
            .flatMap(
                earlier ->
                    earlier.inherit(withoutMode(kind, "the earlier run used it", 0), options));
    if (warm.isPresent()) {
      return warm.get();
    }
    if (axisOption.isPresent()) {
      return withoutMode(kind, "--" + axisOption.get() + " was given", 0);
    }
    if (target.held().length > 0) {
      return withoutMode(kind, "the model updates some variables itself", 0);
    }
    int subsets = options.subsetCount(target.rows(), target.dimension());
    if (target.hasInitialValues() && !kind.isSplit()) {
      return withoutMode(kind, "initial values were given", 0);
    }
    boolean searchIsCheap =
        target.isLogConcave() || target.rows() > 10L * target.dimension() * target.dimension();
    if (target.dimension()
        > (kind.isSplit() ? MOST_EXPLICIT : searchIsCheap ? MOST_AUTOMATIC : MOST_SEARCHED)) {
      return withoutMode(kind, "the model has too many parameters for a Hessian", 0);
    }
    Optional<ModeSearch> nearby =
        precedent
            .map(earlier -> ModeSearch.from(target, earlier.plan().modes))
            .filter(found -> !found.modes().isEmpty());
    ModeSearch search = nearby.orElseGet(() -> ModeSearch.of(target, random));
    List<Mode> modes = search.modes();
    if (modes.isEmpty()) {
      return withoutMode(kind, "the search found no smooth peak of the posterior", search.passes());
    }
    if (modes.size() > 1) {
      warnings.add(
          "The posterior has at least "
              + modes.size()
              + " modes. The chains start from each in turn, so that R-hat shows whether they cross"
              + " between them; use at least as many --chains. If they do not cross, constrain the"
              + " model to one mode.");
    }
    Space space = modes.get(0).space();
    space.passes = search.passes();
    Shape shape = new Shape(target, modes.get(0), space, random);
    if (kind.isSplit()) {
      return explicit(kind, subsets, modes, space, shape);
    }
    // Far from a normal shape, the mode may be nowhere near the mass.
    boolean startAtModes = modes.size() > 1 || target.isLogConcave() || shape.isRoughlyNormal();
    Plan plain = new Plan(leapfrog, startAtModes ? modes : List.of(), NO_SUBSETS);
    Optional<String> objection =
        options
            .leapfrogOption()
            .map(flag -> "--" + flag + " was given")
            .or(
                () ->
                    modes.size() > 1
                        ? Optional.of("the posterior has several modes")
                        : Optional.empty())
            .or(
                () ->
                    shape.isRoughlyNormal()
                        ? Optional.empty()
                        : Optional.of("the posterior is far from normal"))
            .or(
                () ->
                    shape
                        .heavyTail()
                        .map(name -> "'" + name + "' has a much heavier tail than a normal"));
    if (objection.isPresent()) {
      return new Choice(plain, objection.get(), warnings, null, space.passes);
    }
    Pilot.Trial trial = tuneGaussian(space, shape, AUTOMATIC_STEPS);
    if (!trial.good()) {
      return new Choice(
          plain,
          "the Gaussian split did not mix well enough in warm-up, in the bulk or in the tails",
          warnings,
          null,
          space.passes);
    }
    Plan split =
        new Plan(
            options.resolveSplit(leapfrog, Settings.IntegratorKind.GAUSSIAN_SPLIT, 0, trial),
            modes,
            NO_SUBSETS);
    return new Choice(
        split,
        "the posterior is close to normal, tails included" + acceptance(trial),
        warnings,
        plain,
        space.passes);
  }

  /**
   * NUTS turns a normal through about pi, which leaves each coordinate's size much as it was. Where
   * every tail allows it, a quarter turn mixes those better at half the cost.
   */
  private Choice standardised(Settings.IntegratorKind kind, Target.Standardised shape) {
    if (kind.usesSubsets()) {
      throw new BadInputException(
          "--integrator "
              + Options.label(kind)
              + " does not go with group terms, since a subset would lack most levels.");
    }
    Optional<String> flag = options.metricOption();
    if (flag.isPresent()) {
      return new Choice(
          new Plan(leapfrog, List.of(), NO_SUBSETS),
          "--" + flag.get() + " was given",
          warnings,
          null,
          shape.passes());
    }
    String reason = "the group effects have been made near standard normal";
    Plan given =
        new Plan(
            options.resolveStandardised(leapfrog, leapfrog.algorithm()), List.of(), NO_SUBSETS);
    if (options.fixesTransition()) {
      return new Choice(given, reason, warnings, null, shape.passes());
    }
    double passes = shape.passes() + 2 * shape.leading() + 1;
    Optional<String> skewed = Shape.skewed(target, shape.leading());
    return skewed.isPresent()
        ? new Choice(
            given,
            reason + ", though '" + skewed.get() + "' is far from normal",
            warnings,
            null,
            passes)
        : new Choice(
            new Plan(
                options.resolveStandardised(leapfrog, Settings.Algorithm.HMC),
                List.of(),
                NO_SUBSETS),
            reason,
            warnings,
            given,
            passes);
  }

  private void requireAxes(String flag) {
    if (target.standardised().isPresent()) {
      throw new BadInputException(
          "--"
              + flag
              + " does not go with group terms, whose coordinates each mix several parameters.");
    }
    Variations variations = leapfrog.variations();
    if (variations.bounds() == Variations.Bounds.REFLECT
        && target.axes().stream().allMatch(axis -> axis.bounds() == 0)) {
      throw new BadInputException(
          "--bounds is reflect, but the model has no parameter with a bound.");
    }
    variations.fixedMetric(variations.view(target));
  }

  private Choice withoutMode(Settings.IntegratorKind kind, String reason, double passes) {
    if (kind.isSplit()) {
      throw new BadInputException(
          "--integrator "
              + Options.label(kind)
              + " needs the mode and Hessian, of at most "
              + MOST_EXPLICIT
              + " parameters, but "
              + reason
              + ". Use --integrator auto.");
    }
    return new Choice(new Plan(leapfrog, List.of(), NO_SUBSETS), reason, warnings, null, passes);
  }

  private Choice explicit(
      Settings.IntegratorKind kind, int subsets, List<Mode> modes, Space space, Shape shape) {
    double[][] corrections =
        subsets == 0 ? NO_SUBSETS : Subsets.corrections(target, modes.get(0).position(), subsets);
    space.passes += subsets == 0 ? 0 : 1;
    Pilot.Trial trial = new Pilot.Trial(1, Pilot.QUARTER_TURN, Double.NaN, 0, true);
    if (leapfrog.stepSize() == null) {
      // More steps bring a surrogate no closer to the target.
      int[] stepCounts =
          leapfrog.steps() != null
              ? new int[] {leapfrog.steps()}
              : kind == Settings.IntegratorKind.SURROGATE ? new int[] {1} : ANY_STEPS;
      Plan untuned =
          new Plan(options.resolveSplit(leapfrog, kind, subsets, trial), modes, corrections);
      trial =
          kind == Settings.IntegratorKind.GAUSSIAN_SPLIT
                  && leapfrog.steps() == null
                  && leapfrog.variations().equals(Variations.NONE)
                  && untuned.settings().algorithm() == Settings.Algorithm.HMC
              ? tuneGaussian(space, shape, stepCounts)
              : precedent
                  .flatMap(earlier -> earlier.trial(kind, subsets))
                  .filter(earlier -> leapfrog.steps() == null)
                  .orElseGet(
                      () ->
                          new Pilot(target, space, untuned.newIntegrator(target, space), random)
                              .tune(stepCounts, options.splitTargetAccept(), List.of()));
    }
    if (!trial.good()) {
      warnings.add(
          "--integrator "
              + Options.label(kind)
              + " mixed poorly in warm-up"
              + acceptance(trial)
              + ". It is still exact, but --integrator auto may do better.");
    }
    Plan plan = new Plan(options.resolveSplit(leapfrog, kind, subsets, trial), modes, corrections);
    return new Choice(
        plan, "--integrator was given" + acceptance(trial), warnings, null, space.passes);
  }

  private Pilot.Trial tuneGaussian(Space space, Shape shape, int[] stepCounts) {
    double least = options.splitTargetAccept();
    if (target.hasBatches()
        && shape.acceptance() >= Math.max(KICKLESS_ACCEPTANCE, least)
        && shape.tailExcess() <= KICKLESS_TAIL_EXCESS) {
      return new Pilot.Trial(0, Pilot.QUARTER_TURN, shape.acceptance(), 0, true);
    }
    return precedent
        .flatMap(earlier -> earlier.trial(Settings.IntegratorKind.GAUSSIAN_SPLIT, 0))
        .orElseGet(
            () ->
                new Pilot(target, space, new GaussianSplit(target, space), random)
                    .tune(stepCounts, least, shape.hardestTails()));
  }

  private static String acceptance(Pilot.Trial trial) {
    return Double.isNaN(trial.acceptance())
        ? ""
        : String.format(Locale.ROOT, " (acceptance %.2f)", trial.acceptance());
  }
}
