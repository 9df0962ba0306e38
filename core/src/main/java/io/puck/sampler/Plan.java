package io.puck.sampler;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.model.density.Target;
import java.io.Serializable;
import java.util.List;
import java.util.Objects;

/** How a run's chains will sample: worked out once, on the driver, and sent to each. */
public final class Plan implements Serializable {
  private static final long serialVersionUID = 1;

  private final Settings settings;

  /** Chains start around these in turn, or at random if there are none. */
  final Mode[] modes;

  /** See {@link Subsets}; empty where no subsets are used. */
  private final double[][] corrections;

  /** In a warm start, chains start from these in turn. */
  final Footing[] footings;

  Plan(Settings settings, List<Mode> modes, double[][] corrections) {
    this(settings, modes, corrections, List.of());
  }

  Plan(Settings settings, List<Footing> footings) {
    this(settings, List.of(), new double[0][], footings);
  }

  private Plan(
      Settings settings, List<Mode> modes, double[][] corrections, List<Footing> footings) {
    this.settings = settings;
    this.modes = modes.toArray(Mode[]::new);
    this.corrections = corrections;
    this.footings = footings.toArray(Footing[]::new);
  }

  /** The same, for this many iterations after warm-up. Its chains begin with the same draws. */
  public Plan withDraws(int draws) {
    return new Plan(
        settings.withLengths(settings.warmup(), draws),
        List.of(modes),
        corrections,
        List.of(footings));
  }

  /** Whether the chains start from those of an earlier run. */
  public boolean isWarm() {
    return footings.length > 0;
  }

  /** Equal for plans that differ only in their number of draws. */
  public String digest() {
    ByteWriter out = new ByteWriter();
    withDraws(1).write(out);
    return out.digest();
  }

  void write(ByteWriter out) {
    settings.write(out);
    out.list(List.of(modes), mode -> mode.write(out))
        .matrix(corrections)
        .list(List.of(footings), footing -> footing.write(out));
  }

  static Plan read(ByteReader in) {
    return new Plan(
        Settings.read(in),
        in.list(() -> Mode.read(in)),
        in.matrix(),
        in.list(() -> Footing.read(in)));
  }

  public Settings settings() {
    return settings;
  }

  Transition newTransition(Target target, Space space, Integrator integrator, boolean forTuning) {
    int dimension = target.dimension();
    Variations variations = settings.variations();
    return switch (settings.algorithm()) {
      case AUTO, NUTS -> new Nuts(integrator, dimension, settings.maxDepth());
      case HMC, LANGEVIN ->
          new StaticHmc(
              variations.newTrajectory(integrator, dimension, forTuning),
              settings.algorithm() == Settings.Algorithm.LANGEVIN
                  ? 1
                  : Objects.requireNonNullElse(settings.steps(), 0),
              variations.persistence());
      case RANDOM_WALK -> new StaticHmc(new RandomWalk(target, space, new Point(dimension)), 1, 0);
    };
  }

  Integrator newIntegrator(Target target, Space space) {
    Subsets subsets = new Subsets(target, space, corrections);
    Force cheap = corrections.length == 0 ? Force.GAUSSIAN : subsets.force(0);
    return switch (settings.integrator()) {
      case AUTO, LEAPFROG ->
          target instanceof Boxed boxed ? new Billiards(boxed, space) : new Leapfrog(target, space);
      case GAUSSIAN_SPLIT -> new GaussianSplit(target, space);
      case SUBSET_SPLIT -> new SubsetSplit(target, space, subsets);
      case NESTED -> new Nested(target, space, cheap, new double[target.dimension()]);
      case SURROGATE -> new Surrogate(target, space, cheap, new double[target.dimension()]);
    };
  }
}
