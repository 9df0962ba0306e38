package io.puck.sampler.chain;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.model.density.Remainders;
import io.puck.model.density.Subsampling;
import io.puck.model.density.Target;
import io.puck.sampler.integrator.BoundedTarget;
import io.puck.sampler.integrator.Force;
import io.puck.sampler.integrator.GaussianSplit;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.integrator.Leapfrog;
import io.puck.sampler.integrator.NestedLeapfrog;
import io.puck.sampler.integrator.ReflectingLeapfrog;
import io.puck.sampler.integrator.SubsetSplit;
import io.puck.sampler.integrator.Subsets;
import io.puck.sampler.integrator.Surrogate;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.options.Settings;
import io.puck.sampler.options.Variations;
import io.puck.sampler.transition.AdaptiveStep;
import io.puck.sampler.transition.Funnel;
import io.puck.sampler.transition.Interweaving;
import io.puck.sampler.transition.LobattoKicks;
import io.puck.sampler.transition.Nuts;
import io.puck.sampler.transition.RandomWalk;
import io.puck.sampler.transition.Refreshment;
import io.puck.sampler.transition.StaticHmc;
import io.puck.sampler.transition.Transition;
import io.puck.sampler.warmup.Warmup;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/** How a run's chains will sample: worked out once, on the driver, and sent to each. */
public final class Plan implements Serializable {
  private static final long serialVersionUID = 1;

  private final Settings settings;

  /** Chains start around these in turn, or at random if there are none. */
  public final Mode[] modes;

  /** See {@link Subsets}; empty where no subsets are used. */
  private final double[][] corrections;

  /** In a warm start or a retry, chains start from these in turn. */
  final ChainEnd[] chainEnds;

  /** How many attempts at this run have ended where these chains start. */
  final int retries;

  /** Those that a retry moves along. */
  public final Funnel[] funnels;

  /** With a subsampled accept step, the bound above which a row is taken exactly; otherwise 0. */
  private final double exactAbove;

  public Plan(Settings settings, List<Mode> modes, double[][] corrections) {
    this(settings, modes, corrections, List.of(), 0, List.of(), 0);
  }

  public Plan(Settings settings, List<ChainEnd> chainEnds) {
    this(settings, List.of(), new double[0][], chainEnds, 0, List.of(), 0);
  }

  /** With a subsampled accept step about a mode. The transition must be reversible. */
  public Plan(Settings settings, Mode mode, double exactAbove) {
    this(settings, List.of(mode), new double[0][], List.of(), 0, List.of(), exactAbove);
  }

  private Plan(
      Settings settings,
      List<Mode> modes,
      double[][] corrections,
      List<ChainEnd> chainEnds,
      int retries,
      List<Funnel> funnels,
      double exactAbove) {
    this.exactAbove = exactAbove;
    this.settings = settings;
    this.funnels = funnels.toArray(Funnel[]::new);
    this.retries = retries;
    this.modes = modes.toArray(Mode[]::new);
    this.corrections = corrections;
    this.chainEnds = chainEnds.toArray(ChainEnd[]::new);
  }

  /** The same, for this many iterations after warm-up. Its chains begin with the same draws. */
  public Plan withDraws(int draws) {
    return new Plan(
        settings.withLengths(settings.warmup(), draws),
        List.of(modes),
        corrections,
        List.of(chainEnds),
        retries,
        List.of(funnels),
        exactAbove);
  }

  /** Another attempt, whose chains start at these ends and draw other random numbers. */
  public Plan retry(Settings changed, List<ChainEnd> ends, List<Funnel> found) {
    return new Plan(changed, List.of(modes), corrections, ends, retries + 1, found, exactAbove);
  }

  public boolean isSubsampled() {
    return exactAbove > 0;
  }

  /**
   * What the chains of a subsampled plan run on.
   *
   * @throws Remainders.BrokenBound if the bounds that it was made with are not to be had
   */
  public Subsampling subsampling(Target model) {
    return model.subsampling(modes[0].ball(), exactAbove).orElseThrow(Remainders.BrokenBound::new);
  }

  /** Whether the chains start from those of an earlier run. */
  public boolean isWarm() {
    return chainEnds.length > 0 && retries == 0;
  }

  Warmup.Start start() {
    return retries > 0
        ? Warmup.Start.RETRY
        : isWarm()
            ? Warmup.Start.WARM
            : modes.length > 0 ? Warmup.Start.MODE : Warmup.Start.DISPERSED;
  }

  /**
   * Equal for plans that differ only in their number of draws. It names the folder of a plan's
   * checkpoints, so a plan that an older release stored must keep the digest that it had there.
   */
  public String digest() {
    ByteWriter out = new ByteWriter();
    if (retries == 0 && !isSubsampled()) {
      withDraws(1).writeVersionOne(out);
    } else {
      withDraws(1).write(out);
    }
    return out.digest();
  }

  public void write(ByteWriter out) {
    writeVersionOne(out);
    out.integer(retries).list(List.of(funnels), funnel -> funnel.write(out)).real(exactAbove);
  }

  private void writeVersionOne(ByteWriter out) {
    settings.write(out);
    out.list(List.of(modes), mode -> mode.write(out))
        .matrix(corrections)
        .list(List.of(chainEnds), end -> end.write(out));
  }

  public static Plan read(ByteReader in) {
    return new Plan(
        Settings.read(in),
        in.list(() -> Mode.read(in)),
        in.matrix(),
        in.list(() -> ChainEnd.read(in)),
        in.version() < 2 ? 0 : in.integer(),
        in.version() < 2 ? List.of() : in.list(() -> Funnel.read(in)),
        in.version() < 2 ? 0 : in.real());
  }

  public Settings settings() {
    return settings;
  }

  public Transition newTransition(
      Target target, WhitenedSpace space, Integrator integrator, boolean forTuning) {
    return newTransition(target, space, integrator, forTuning, settings.maxDepth());
  }

  Transition newTransition(
      Target target, WhitenedSpace space, Integrator integrator, boolean forTuning, int maxDepth) {
    int dimension = target.dimension();
    Variations variations = settings.variations();
    Transition transition =
        switch (settings.algorithm()) {
          case AUTO, NUTS -> new Nuts(integrator, dimension, maxDepth);
          case WALNUTS ->
              new Nuts(
                  integrator,
                  dimension,
                  maxDepth,
                  new AdaptiveStep(integrator, dimension),
                  // A chain that is still falling towards the mass must lose the energy that it
                  // gains. One that keeps some of its momentum is not reversible.
                  forTuning || isSubsampled() ? Refreshment.INDEPENDENT : Refreshment.OVERRELAXED);
          case HMC, LANGEVIN ->
              new StaticHmc(
                  integrator instanceof GaussianSplit split
                          && settings.steps() == null
                          && variations.isPlain()
                          && dimension >= LobattoKicks.FEWEST_COORDINATES
                      ? new LobattoKicks(split, new PhasePoint(dimension))
                      : variations.newTrajectory(integrator, dimension, forTuning),
                  settings.algorithm() == Settings.Algorithm.LANGEVIN
                      ? 1
                      : Objects.requireNonNullElse(settings.steps(), 0),
                  variations.persistence());
          case RANDOM_WALK ->
              new StaticHmc(new RandomWalk(target, space, new PhasePoint(dimension)), 1, 0);
        };
    return funnels.length == 0 ? transition : new Interweaving(transition, funnels, target, space);
  }

  public Integrator newIntegrator(Target target, WhitenedSpace space) {
    Subsets subsets = new Subsets(target, space, corrections);
    Force cheap = corrections.length == 0 ? Force.GAUSSIAN : subsets.force(0);
    return switch (settings.integrator()) {
      case AUTO, LEAPFROG ->
          target instanceof BoundedTarget boxed
              ? new ReflectingLeapfrog(boxed, space)
              : new Leapfrog(target, space);
      case GAUSSIAN_SPLIT -> new GaussianSplit(target, space);
      case SUBSET_SPLIT -> new SubsetSplit(target, space, subsets);
      case NESTED -> new NestedLeapfrog(target, space, cheap, new double[target.dimension()]);
      case SURROGATE -> new Surrogate(target, space, cheap, new double[target.dimension()]);
    };
  }
}
