package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.PhasePoint;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The No-U-Turn sampler (Hoffman and Gelman, 2014) with multinomial selection (Betancourt, 2017).
 * With an {@link AdaptiveStep} it is WALNUTS.
 */
public final class Nuts implements Transition {
  private final Integrator integrator;
  private final @Nullable AdaptiveStep adaptive;
  private final Refreshment refreshment;
  private final int maxDepth;
  private final PhasePoint forward;
  private final PhasePoint backward;
  private final Subtree whole;

  /** For each depth, room for a span of that depth that is about to be appended to another. */
  private final Subtree[] spare;

  private double initialEnergy;
  private double signedStep;
  private int states;

  public Nuts(Integrator integrator, int dimension, int maxDepth) {
    this(integrator, dimension, maxDepth, null, Refreshment.INDEPENDENT);
  }

  public Nuts(
      Integrator integrator,
      int dimension,
      int maxDepth,
      @Nullable AdaptiveStep adaptive,
      Refreshment refreshment) {
    this.integrator = integrator;
    this.adaptive = adaptive;
    this.refreshment = refreshment;
    this.maxDepth = maxDepth;
    this.forward = new PhasePoint(dimension);
    this.backward = new PhasePoint(dimension);
    this.whole = new Subtree(dimension);
    this.spare =
        Stream.generate(() -> new Subtree(dimension)).limit(maxDepth).toArray(Subtree[]::new);
  }

  @Override
  public void apply(PhasePoint point, double stepSize, RandomStream random, Outcome outcome) {
    outcome.clear();
    refreshment.apply(point.momentum, random);
    states = 0;
    initialEnergy = point.energy();
    forward.copyFrom(point);
    backward.copyFrom(point);
    whole.reset(point, 0);
    signedStep = stepSize;
    boolean growing = true;
    while (growing && outcome.depth < maxDepth) {
      if (random.uniform() < 0.5) {
        signedStep = -signedStep;
        whole.reverse();
      }
      Subtree added = spare[outcome.depth];
      growing = build(outcome.depth, random, outcome);
      if (growing) {
        outcome.depth++;
        // At the top the new half is favoured, which moves further and keeps the target.
        if (random.uniform() < Math.exp(added.logWeight - whole.logWeight)) {
          point.copyFrom(added.selected);
          outcome.moved = true;
        }
        growing = whole.append(added);
      }
    }
    outcome.hitDepthLimit = growing;
    outcome.acceptance /= states;
  }

  /**
   * Takes 2^depth steps into {@code spare[depth]}. False means a divergence or U-turn: drop it
   * whole. It is a loop, since the JIT takes seconds over the same as a recursion.
   */
  private boolean build(int depth, RandomStream random, Outcome outcome) {
    for (int leaf = 0; leaf < 1 << depth; leaf++) {
      if (!step(spanFrom(leaf, depth), outcome)) {
        return false;
      }
      for (int level = 0; (leaf >> level & 1) == 1; level++) {
        Subtree first = spanFrom(leaf >> (level + 1) << (level + 1), depth);
        Subtree second = spare[level];
        boolean straight = first.append(second);
        if (random.uniform() < Math.exp(second.logWeight - first.logWeight)) {
          first.select(second);
        }
        if (!straight) {
          return false;
        }
      }
    }
    return true;
  }

  /** The longest span that starts at a leaf. */
  private Subtree spanFrom(int leaf, int depth) {
    return spare[Math.min(depth, Integer.numberOfTrailingZeros(leaf))];
  }

  private boolean step(Subtree span, Outcome outcome) {
    PhasePoint edge = signedStep > 0 ? forward : backward;
    boolean reversible = true;
    if (adaptive == null) {
      integrator.step(edge, signedStep);
      outcome.steps++;
    } else {
      reversible = adaptive.take(edge, signedStep, outcome);
    }
    double error = edge.energy() - initialEnergy;
    states++;
    // The step size is tuned so that most steps can be taken whole.
    outcome.acceptance += adaptive != null && adaptive.wasRough ? 0 : Math.min(1, Math.exp(-error));
    outcome.divergent = error > DIVERGENCE;
    span.reset(edge, -error);
    return reversible && !outcome.divergent;
  }
}
