package io.puck.sampler;

import io.puck.model.density.Target;
import java.io.Serializable;
import java.util.List;

/** How a run's chains will sample: worked out once, on the driver, and sent to each. */
public final class Plan implements Serializable {
  private static final long serialVersionUID = 1;

  private final Settings settings;

  /** Chains start around these in turn, or at random if there are none. */
  final Mode[] modes;

  /** See {@link Subsets}; empty where no subsets are used. */
  private final double[][] corrections;

  Plan(Settings settings, List<Mode> modes, double[][] corrections) {
    this.settings = settings;
    this.modes = modes.toArray(Mode[]::new);
    this.corrections = corrections;
  }

  public Settings settings() {
    return settings;
  }

  Integrator newIntegrator(Target target, Space space) {
    Subsets subsets = new Subsets(target, space, corrections);
    Force cheap = corrections.length == 0 ? Force.GAUSSIAN : subsets.force(0);
    return switch (settings.integrator()) {
      case AUTO, LEAPFROG -> new Leapfrog(target, space);
      case GAUSSIAN_SPLIT -> new GaussianSplit(target, space);
      case SUBSET_SPLIT -> new SubsetSplit(target, space, subsets);
      case NESTED -> new Nested(target, space, cheap, new double[target.dimension()]);
      case SURROGATE -> new Surrogate(target, space, cheap, new double[target.dimension()]);
    };
  }
}
