package io.puck.sampler.planning;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.integrator.GaussianSplit;
import io.puck.sampler.integrator.Subsets;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.mode.ModeSearch;
import io.puck.sampler.mode.NormalityCheck;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.Settings;
import io.puck.sampler.options.Variations;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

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

  private static final int[] ANY_STEPS = {1, 2, 3, 4, 6, 8, 12, 16, 32};

  private static final double[][] NO_SUBSETS = {};

  private static final String NO_PEAK = "the search found no smooth peak of the posterior";
  private static final String SEVERAL =
      "the mass lies in several places, where the chains start in turn";

  private final Target target;
  private final Options options;
  private final Settings leapfrog;
  private final RandomStream random;
  private final Optional<EarlierRun> earlierRun;
  private final List<String> warnings = new ArrayList<>();

  private final boolean maySubsample;

  private Planner(
      Target target,
      Options options,
      long seed,
      Optional<EarlierRun> earlierRun,
      boolean maySubsample) {
    this.maySubsample = maySubsample && options.leavesMethodOpen();
    this.earlierRun = earlierRun;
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
      Target target, Options options, long seed, Optional<EarlierRun> earlierRun) {
    return new Planner(target, options, seed, earlierRun, true).withAllowance();
  }

  /** Leaves out the subsampled accept step. */
  public static Choice withFullPasses(Target target, Options options, long seed) {
    return new Planner(target, options, seed, Optional.empty(), false).withAllowance();
  }

  private Choice withAllowance() {
    return choose().with(options.leavesMethodOpen() ? Allowance.FULL : Allowance.NONE);
  }

  private Choice choose() {

    Settings.IntegratorKind kind = options.integrator();
    Optional<Target.Standardised> standardised = target.standardised();
    Optional<String> axisOption = leapfrog.variations().axisOption();
    axisOption.ifPresent(this::requireAxes);
    if (standardised.isPresent()) {
      Choice cold = standardised(kind, standardised.get());
      return earlierRun.flatMap(earlier -> earlier.inherit(cold, options)).orElse(cold);
    }
    Optional<Choice> warm =
        earlierRun
            .filter(
                earlier ->
                    !kind.isSplit() && !target.hasInitialValues() && !earlier.plan().isSubsampled())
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
        earlierRun
            .map(earlier -> ModeSearch.from(target, earlier.plan().modes))
            .filter(ModeSearch::hasPeak);
    ModeSearch search = nearby.orElseGet(() -> ModeSearch.of(target, random));
    if (!search.hasPeak() && kind.isSplit()) {
      return withoutMode(kind, NO_PEAK, search.passes());
    }
    SubsamplingPlanner sparing = new SubsamplingPlanner(target, options, leapfrog, random);
    Optional<Choice> subsampled = maySubsample ? sparing.choose(search) : Optional.empty();
    if (subsampled.isPresent()) {
      return subsampled.get();
    }
    List<Mode> smooth = search.modes();
    List<WhitenedSpace> spaces = smooth.stream().map(Mode::space).toList();
    List<NormalityCheck> shapes =
        IntStream.range(0, smooth.size())
            .mapToObj(k -> new NormalityCheck(target, smooth.get(k), spaces.get(k), random))
            .toList();
    // Far from a normal shape, a mode may be nowhere near the mass.
    List<Mode> normal =
        IntStream.range(0, smooth.size())
            .filter(k -> target.isLogConcave() || shapes.get(k).showsItsMass())
            .mapToObj(smooth::get)
            .toList();
    Survey.Result survey =
        target.isLogConcave() || target.hasInitialValues()
            ? new Survey.Result(normal, true, 0)
            : new Survey(target, normal, random).run(search);
    List<Mode> modes = survey.regions();
    long peaks = modes.stream().filter(normal::contains).count();
    if (peaks > 1) {
      warnings.add(
          "The posterior has at least "
              + peaks
              + " modes. The chains start from each in turn, so that R-hat shows whether they cross"
              + " between them.");
    }
    double passes =
        search.passes()
            + sparing.passes()
            + survey.passes()
            + spaces.stream().mapToDouble(each -> each.passes).sum();
    Plan plain = new Plan(leapfrog, modes, NO_SUBSETS);
    if (!search.hasPeak()) {
      return new Choice(plain, modes.size() > 1 ? SEVERAL : NO_PEAK, warnings, null, passes);
    }
    WhitenedSpace space = spaces.get(0);
    space.passes = passes;
    NormalityCheck shape = shapes.get(0);
    if (kind.isSplit()) {
      // It is built around the first.
      Mode main = smooth.get(0);
      return explicit(
          kind,
          subsets,
          Stream.concat(
                  Stream.of(main),
                  modes.stream().filter(mode -> modes.size() > 1 && !main.isNear(mode.position())))
              .toList(),
          space,
          shape);
    }
    Optional<String> objection =
        options
            .leapfrogOption()
            .map(flag -> "--" + flag + " was given")
            .or(() -> modes.size() > 1 ? Optional.of(SEVERAL) : Optional.empty())
            .or(
                () ->
                    shape.isRoughlyNormal() && survey.onlyNormal()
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
    Pilot.Trial trial = tuneGaussian(space, shape, Pilot.AUTOMATIC_STEPS);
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
            options.resolveSplit(
                leapfrog, Settings.IntegratorKind.GAUSSIAN_SPLIT, 0, trial.angle(), trial.steps()),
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
    List<Mode> modes = modes(shape);
    Optional<String> flag = options.metricOption();
    if (flag.isPresent()) {
      return new Choice(
          new Plan(leapfrog, modes, NO_SUBSETS),
          "--" + flag.get() + " was given",
          warnings,
          null,
          shape.passes());
    }
    String reason = "the group effects have been made near standard normal";
    Plan given =
        new Plan(options.resolveStandardised(leapfrog, leapfrog.algorithm()), modes, NO_SUBSETS);
    if (options.fixesTransition() || !modes.isEmpty()) {
      return new Choice(given, modes.isEmpty() ? reason : SEVERAL, warnings, null, shape.passes());
    }
    double passes = shape.passes() + 2 * shape.leading() + 1;
    Optional<String> skewed = NormalityCheck.skewed(target, shape.leading());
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

  /** If there are several, each in the leading coordinates alone, and as wide as the first. */
  private static List<Mode> modes(Target.Standardised shape) {
    if (shape.rivals().isEmpty()) {
      return List.of();
    }
    double[][] unit = new double[shape.leading()][shape.leading()];
    IntStream.range(0, unit.length).forEach(i -> unit[i][i] = 1);
    return Stream.concat(
            Stream.of(new Target.Rival(new double[unit.length], 0)), shape.rivals().stream())
        .map(rival -> new Mode(rival.leading(), rival.logMass(), unit, new Metric.Full(unit)))
        .toList();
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
      Settings.IntegratorKind kind,
      int subsets,
      List<Mode> modes,
      WhitenedSpace space,
      NormalityCheck shape) {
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
          new Plan(
              options.resolveSplit(leapfrog, kind, subsets, trial.angle(), trial.steps()),
              modes,
              corrections);
      trial =
          kind == Settings.IntegratorKind.GAUSSIAN_SPLIT
                  && leapfrog.steps() == null
                  && leapfrog.variations().isPlain()
                  && untuned.settings().algorithm() == Settings.Algorithm.HMC
              ? tuneGaussian(space, shape, stepCounts)
              : earlierRun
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
    Plan plan =
        new Plan(
            options.resolveSplit(leapfrog, kind, subsets, trial.angle(), trial.steps()),
            modes,
            corrections);
    return new Choice(
        plan, "--integrator was given" + acceptance(trial), warnings, null, space.passes);
  }

  private Pilot.Trial tuneGaussian(WhitenedSpace space, NormalityCheck shape, int[] stepCounts) {
    double least = options.splitTargetAccept();

    return Pilot.kickless(target, shape, least)
        .or(
            () ->
                earlierRun.flatMap(
                    earlier -> earlier.trial(Settings.IntegratorKind.GAUSSIAN_SPLIT, 0)))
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
