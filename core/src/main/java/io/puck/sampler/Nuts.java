package io.puck.sampler;

import io.puck.math.RandomStream;
import java.util.stream.Stream;

/**
 * The No-U-Turn sampler (Hoffman and Gelman, 2014) with multinomial selection (Betancourt, 2017).
 */
final class Nuts implements Transition {
  private final Integrator integrator;
  private final int maxDepth;
  private final Point forward;
  private final Point backward;
  private final Span whole;

  /** For each depth, room for a span of that depth that is about to be appended to another. */
  private final Span[] spare;

  private double initialEnergy;
  private double signedStep;

  Nuts(Integrator integrator, int dimension, int maxDepth) {
    this.integrator = integrator;
    this.maxDepth = maxDepth;
    this.forward = new Point(dimension);
    this.backward = new Point(dimension);
    this.whole = new Span(dimension);
    this.spare = Stream.generate(() -> new Span(dimension)).limit(maxDepth).toArray(Span[]::new);
  }

  @Override
  public void apply(Point point, double stepSize, RandomStream random, Outcome outcome) {
    outcome.clear();
    random.fillNormal(point.momentum);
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
      Span added = spare[outcome.depth];
      growing = build(outcome.depth, added, random, outcome);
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
    outcome.acceptance /= outcome.steps;
  }

  /** Takes 2^depth steps into {@code span}. False means a divergence or U-turn: drop it whole. */
  private boolean build(int depth, Span span, RandomStream random, Outcome outcome) {
    if (depth == 0) {
      Point edge = signedStep > 0 ? forward : backward;
      integrator.step(edge, signedStep);
      double error = edge.energy() - initialEnergy;
      outcome.steps++;
      outcome.acceptance += Math.min(1, Math.exp(-error));
      outcome.divergent = error > DIVERGENCE;
      span.reset(edge, -error);
      return !outcome.divergent;
    }
    Span second = spare[depth - 1];
    if (!build(depth - 1, span, random, outcome) || !build(depth - 1, second, random, outcome)) {
      return false;
    }
    boolean straight = span.append(second);
    if (random.uniform() < Math.exp(second.logWeight - span.logWeight)) {
      span.selected.copyFrom(second.selected);
    }
    return straight;
  }
}
