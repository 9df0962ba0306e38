package io.puck.regression;

import io.puck.math.Curvature;
import io.puck.math.Dense;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.ConstrainedTarget;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.model.density.Whitening;
import io.puck.regression.design.GroupTerm;
import io.puck.regression.family.Family;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finds coordinates in which a mixed model's posterior is near standard normal.
 *
 * <p>The mode in the coordinates of {@link Effects} is that of Laplace's approximation to the
 * marginal posterior, and so does not sink into the funnel at a standard deviation of 0. The search
 * climbs to it, takes the evidence again there, and repeats. Only efficiency rests on how well it
 * does.
 */
final class GroupSearch {
  private static final int MOST_ROUNDS = 12;

  /** A round that gains less log density than this is the last. */
  private static final double SETTLED = 0.1;

  private static final double DIFFERENCE = 1e-5;

  /**
   * Following a fixed value costs a multiplication for each effect; these many for each row are
   * allowed.
   */
  private static final int DRIFT_BUDGET = 8;

  private final Specification specification;
  private final LogLikelihood rows;
  private final List<Effects.Layout> layouts = new ArrayList<>();
  private final int unknowns;
  private final int noise;
  private final int[] drifting;
  private Anchor anchor;
  private GroupLikelihood likelihood;
  private double passes;

  /** What a chain needs in order to take those coordinates. */
  record Found(Anchor anchor, Whitening whitening, double passes) implements Serializable {
    Target target(Specification specification, LogLikelihood rows, List<String> effectNames) {
      LogLikelihood likelihood = new GroupLikelihood(rows, specification, anchor);
      return whitening.apply(
          new ConstrainedTarget(new RegressionDensity(specification, likelihood, effectNames)),
          passes);
    }
  }

  GroupSearch(Specification specification, LogLikelihood rows, List<GroupTerm> groups) {
    int effects = groups.stream().mapToInt(GroupTerm::effects).sum();
    this.specification = specification;
    this.rows = rows;
    this.unknowns = specification.unknowns().size();
    int scales = specification.fixedSize();
    for (int c = 0; c < specification.predictors(); c++) {
      for (GroupTerm term : groups) {
        int q = term.width();
        layouts.add(
            new Effects.Layout(
                term.grouping.size(), q, term.correlated, scales, c * effects + term.first));
        scales += term.correlated ? q * (q + 1) / 2 : q;
      }
    }
    int linear = specification.linearSize();
    this.noise =
        specification.family().auxiliaries().contains(Family.Auxiliary.SIGMA) ? linear : -1;
    int thresholds = specification.family().isOrdinal() ? specification.auxiliaries() : 0;
    this.drifting =
        IntStream.concat(IntStream.range(linear, linear + thresholds), IntStream.range(0, linear))
            .limit(thresholds + DRIFT_BUDGET * (long) rows.rows() / effects + DRIFT_BUDGET)
            .toArray();
    List<Effects.Evidence> none =
        layouts.stream()
            .map(
                each ->
                    new Effects.Evidence(
                        new double[each.size() * each.width()],
                        new double[each.size()],
                        new double[0][]))
            .toList();
    this.anchor = new Anchor(layouts, none, new double[0], new int[0], -1);
    this.likelihood = new GroupLikelihood(rows, specification, anchor);
  }

  Found run() {
    double[] position = new double[unknowns + anchor.effects()];
    if (!Double.isFinite(target().logDensity(position, new double[position.length]))) {
      position = StartingPoints.draw(target(), RandomStream.of(0, 0));
    }
    double gain = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      double[] values = target().values(position);
      reanchor(values, round > 0);
      Arrays.fill(position, unknowns, position.length, 0);
      Whitening whitening = Whitening.at(target(), position, unknowns);
      if (gain < SETTLED || round == MOST_ROUNDS) {
        // The levels of a single term share no rows, and so are independent already.
        Whitening whole = layouts.size() > 1 ? whitening.withStretches(target()) : whitening;
        return new Found(anchor, whole, passes + likelihood.passes);
      }
      double[] step = new double[position.length];
      gain = Curvature.climb(whitening.apply(target(), 0)::logDensity, step);
      whitening.toModel(step, position);
    }
  }

  private ConstrainedTarget target() {
    return new ConstrainedTarget(
        new RegressionDensity(
            specification, likelihood, Collections.nCopies(anchor.effects(), "")));
  }

  /**
   * Takes the evidence at some values, so that coordinates of 0 give the effects that those have.
   */
  private void reanchor(double[] values, boolean withDrift) {
    likelihood.expandEffects(values);
    double[] inner = likelihood.inner.clone();
    double[] slopes = slopes(inner);
    List<Effects.Evidence> evidence = new ArrayList<>();
    for (Effects term : likelihood.terms) {
      double[] information = information(term.layout, inner, slopes);
      double[] pull =
          term.pullFor(information, inner, specification.fixedSize() + term.layout.first());
      evidence.add(new Effects.Evidence(information, pull, new double[0][]));
    }
    Arrays.fill(values, unknowns, values.length, 0);
    adopt(new Anchor(layouts, evidence, Arrays.copyOf(values, unknowns), new int[0], noise));
    if (withDrift) {
      adopt(new Anchor(layouts, withDrift(evidence, values), anchor.values(), drifting, noise));
    }
  }

  private void adopt(Anchor next) {
    passes += likelihood.passes;
    anchor = next;
    likelihood = new GroupLikelihood(rows, specification, next);
  }

  private double[] slopes(double[] inner) {
    double[] slopes = new double[inner.length];
    rows.at(inner, slopes);
    passes++;
    return slopes;
  }

  /** A term's levels share no rows, so one pass differences one coefficient of them all. */
  private double[] information(Effects.Layout layout, double[] inner, double[] slopes) {
    int q = layout.width();
    int start = specification.fixedSize() + layout.first();
    double[] scales =
        IntStream.range(0, q)
            .mapToDouble(k -> specification.unknowns().get(layout.scales() + k).scale())
            .toArray();
    double[][] moved = new double[q][];
    for (int k = 0; k < q; k++) {
      double[] nearby = inner.clone();
      for (int at = start + k; at < start + layout.size(); at += q) {
        nearby[at] += DIFFERENCE * scales[k];
      }
      moved[k] = slopes(nearby);
    }
    double[] information = new double[layout.size() * q];
    double[][] level = new double[q][q];
    for (int at = 0; at < layout.size(); at += q) {
      for (int i = 0; i < q; i++) {
        for (int k = 0; k < q; k++) {
          double change =
              (slopes[start + at + i] - moved[k][start + at + i]) * scales[i] / DIFFERENCE;
          level[i][k] = Double.isFinite(change) ? change : 0;
        }
      }
      // A likelihood that is not log-concave can have negative curvature, which would break Q.
      double[][] positive =
          q == 1
              ? new double[][] {{Math.max(level[0][0], 0)}}
              : Dense.eigen(level).map(value -> Math.max(value, 0));
      for (int i = 0; i < q * q; i++) {
        information[at * q + i] = positive[i / q][i % q] / scales[i / q] / scales[i % q];
      }
    }
    return information;
  }

  /**
   * How the effects' joint conditional mode moves with each fixed value, as a change in their pull.
   */
  private List<Effects.Evidence> withDrift(List<Effects.Evidence> evidence, double[] values) {
    Curvature curvature =
        new Curvature(
            (point, gradient) -> {
              Arrays.fill(gradient, 0);
              return likelihood.at(point, gradient);
            },
            values,
            unknowns);
    likelihood.expandEffects(values);
    double[] before = likelihood.inner.clone();
    double[][][] drifts = new double[layouts.size()][drifting.length][];
    for (int k = 0; k < drifting.length; k++) {
      double scale = specification.unknowns().get(drifting[k]).scale();
      double[] moved = curvature.solve(curvature.changeBy(drifting[k], DIFFERENCE * scale));
      Vectors.scale(moved, scale);
      Vectors.addScaled(moved, 1, values);
      likelihood.expandEffects(moved);
      double[] change = new double[before.length];
      Arrays.setAll(change, i -> (likelihood.inner[i] - before[i]) / scale);
      for (int t = 0; t < layouts.size(); t++) {
        double[] drift =
            likelihood.terms[t].pullFor(
                evidence.get(t).information(),
                change,
                specification.fixedSize() + layouts.get(t).first());
        drifts[t][k] = Vectors.isFinite(drift) ? drift : new double[drift.length];
      }
    }
    return IntStream.range(0, layouts.size())
        .mapToObj(
            t ->
                new Effects.Evidence(
                    evidence.get(t).information(), evidence.get(t).pull(), drifts[t]))
        .toList();
  }
}
