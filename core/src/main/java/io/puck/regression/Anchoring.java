package io.puck.regression;

import io.puck.math.Curvature;
import io.puck.math.Dense;
import io.puck.math.Vectors;
import io.puck.regression.effects.Effects;
import io.puck.regression.unknowns.TermLayout;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Takes what the rows say of each level of each group term, one term at a time. */
final class Anchoring {
  private static final double DIFFERENCE = 1e-5;

  /**
   * Following a fixed value costs a multiplication for each effect; these many for each row are
   * allowed.
   */
  private static final int DRIFT_BUDGET = 8;

  private final Specification specification;
  private final LogLikelihood rows;
  private final List<TermLayout> layouts;
  private final int unknowns;
  private final int noise;
  private final int[] drifting;
  private Anchor anchor;
  private GroupLikelihood likelihood;

  Anchoring(Specification specification, LogLikelihood rows, Anchor anchor) {
    this.specification = specification;
    this.rows = rows;
    this.layouts = specification.terms();
    this.unknowns = specification.unknowns().size();
    this.noise = specification.noise();
    int linear = specification.linearSize();
    int thresholds = specification.thresholds();
    this.drifting =
        IntStream.concat(IntStream.range(linear, linear + thresholds), IntStream.range(0, linear))
            .limit(
                thresholds
                    + DRIFT_BUDGET
                        * (long) rows.rows()
                        / (specification.effects() / specification.copies())
                    + DRIFT_BUDGET)
            .toArray();
    this.anchor = anchor;
    this.likelihood = new GroupLikelihood(rows, specification, anchor);
  }

  /**
   * Takes the evidence at some values, so that coordinates of 0 give the effects that those have.
   */
  Anchor take(double[] values, boolean withDrift) {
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
    return anchor;
  }

  private void adopt(Anchor next) {
    anchor = next;
    likelihood = new GroupLikelihood(rows, specification, next);
  }

  private double[] slopes(double[] inner) {
    double[] slopes = new double[inner.length];
    rows.at(inner, slopes);
    return slopes;
  }

  /** A term's levels share no rows, so one pass differences one coefficient of them all. */
  private double[] information(TermLayout layout, double[] inner, double[] slopes) {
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
