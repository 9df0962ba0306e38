package io.puck.regression;

import io.puck.math.Curvature;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.ConstrainedTarget;
import io.puck.model.density.Constraint;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.model.density.Whitening;
import io.puck.regression.unknowns.TermLayout;
import io.puck.regression.unknowns.Unknown;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleBiFunction;

/**
 * Finds coordinates in which a mixed model's posterior is near standard normal.
 *
 * <p>The mode under a {@link Standardisation} is that of Laplace's approximation to the marginal
 * posterior, and so does not sink into the funnel at a standard deviation of 0. A climb goes up to
 * it, anchors the standardisation there, and repeats. That marginal may have several modes, so
 * there are several climbs, and the heaviest summit is taken.
 */
final class GroupSearch {
  private static final int MOST_ROUNDS = 12;

  /** A round that gains less log density than this is the last. */
  private static final double SETTLED = 0.1;

  /** A climb that comes within this many standard deviations of a known summit is bound for it. */
  private static final double NEAR = 4;

  /** A mode with less log mass than the heaviest by this much is of no consequence. */
  private static final double NEGLIGIBLE = 7;

  /** Other climbs start with standard deviations this many times larger, and smaller. */
  private static final double FAR = 10;

  /** The terms that each get a climb of their own, where a prior and the data conflict. */
  private static final int MOST_ABSORBING = 4;

  private final Specification specification;
  private final LogLikelihood rows;
  private final Optional<JointLayout> joint;
  private final List<String> effectNames;
  private final List<Summit> summits = new ArrayList<>();
  private double passes;

  /** What a chain needs in order to take those coordinates. */
  record Found(Standardisation standardisation, Whitening whitening, Target.Standardised shape)
      implements Serializable {
    Target target(Specification specification, LogLikelihood rows, List<String> effectNames) {
      return whitening.apply(
          new ConstrainedTarget(
              standardisation.density(
                  specification,
                  specification.standardisable(rows, standardisation instanceof JointAnchor),
                  effectNames)),
          shape);
    }
  }

  private record Summit(Standardisation standardisation, Whitening whitening, double logMass) {
    boolean isNear(double[] position) {
      double[] leading = whitening.leadingOf(position);
      return Vectors.dot(leading, leading) < NEAR * NEAR;
    }
  }

  /**
   * @param joint if the terms are to be standardised together
   */
  GroupSearch(Specification specification, LogLikelihood rows, Optional<JointLayout> joint) {
    this.specification = specification;
    this.rows = specification.standardisable(rows, joint.isPresent());
    this.joint = joint;
    this.effectNames = Collections.nCopies(specification.effects(), "");
  }

  /**
   * @param widely whether to climb from other points than that which the data suggest
   */
  Found run(boolean widely) {
    for (double[] start :
        widely ? starts() : List.of(new double[specification.unknowns().size()])) {
      climb(start).ifPresent(summits::add);
    }
    summits.sort(Comparator.comparingDouble(Summit::logMass).reversed());
    Summit best = summits.get(0);
    // The levels of a single term share no rows, and a joint factor ignores only what links its
    // predictors.
    Whitening whitening =
        (joint.isEmpty() ? specification.terms().size() : specification.predictors().size()) > 1
            ? best.whitening.withStretches(counted(target(best.standardisation)))
            : best.whitening;
    List<Target.Rival> rivals =
        summits.stream()
            .skip(1)
            .filter(
                other ->
                    other.logMass > best.logMass - NEGLIGIBLE
                        && !best.isNear(other.whitening.centre()))
            .map(
                other ->
                    new Target.Rival(
                        whitening.leadingOf(other.whitening.centre()),
                        other.logMass - best.logMass))
            .toList();
    return new Found(
        best.standardisation,
        whitening,
        new Target.Standardised(whitening.scales().length, passes, rivals));
  }

  /** The unknowns' coordinates. Those of 0 are where the data suggest. */
  private List<double[]> starts() {
    double[] atData = new double[specification.unknowns().size()];
    double[] atPrior = atData.clone();
    for (int k = 0; k < specification.linearSize(); k++) {
      Unknown unknown = specification.unknowns().get(k);
      if (unknown.constraint() instanceof Constraint.Affine affine) {
        atPrior[k] = (unknown.prior().location() - affine.centre()) / affine.scale();
      }
    }
    List<TermLayout> terms = specification.terms();
    double conflict = Math.sqrt(Vectors.dot(atPrior, atPrior));
    List<double[]> starts =
        new ArrayList<>(
            List.of(
                atData,
                scaled(atPrior, terms, Math.max(FAR, 2 * conflict)),
                scaled(atData, terms, 1 / FAR)));
    if (conflict > NEAR && terms.size() > 1) {
      terms.stream()
          .limit(MOST_ABSORBING)
          .forEach(term -> starts.add(scaled(atPrior, List.of(term), 2 * conflict)));
    }
    return starts;
  }

  private static double[] scaled(double[] start, List<TermLayout> terms, double factor) {
    double[] scaled = start.clone();
    terms.forEach(
        term -> Arrays.fill(scaled, term.scales(), term.scales() + term.width(), Math.log(factor)));
    return scaled;
  }

  /** Empty if it is not the first, and fails or leads to a summit that is known. */
  private Optional<Summit> climb(double[] start) {
    Standardisation current = Anchor.none(specification.terms());
    double[] position = Arrays.copyOf(start, start.length + specification.effects());
    if (!Double.isFinite(target(current).logDensity(position, new double[position.length]))) {
      if (!summits.isEmpty()) {
        return Optional.empty();
      }
      position = StartingPoints.draw(target(current), RandomStream.of(0, 0));
    }
    if (joint.isPresent()) {
      current =
          JointAnchor.at(
              joint.get(), Arrays.copyOf(target(current).values(position), start.length));
      position =
          Arrays.copyOf(
              Arrays.copyOfRange(position, current.firstLeading(), start.length), position.length);
    }
    int leading = start.length - current.firstLeading();
    double gain = Double.POSITIVE_INFINITY;
    for (int round = 0; ; round++) {
      current =
          current.movedTo(
              specification, countedRows(), target(current).values(position), round == 0);
      Arrays.fill(position, leading, position.length, 0);
      ToDoubleBiFunction<double[], double[]> density = counted(target(current));
      Whitening whitening = Whitening.at(density, position, leading);
      if (gain < SETTLED || round == MOST_ROUNDS) {
        double logMass =
            density.applyAsDouble(position, new double[position.length]) + whitening.logVolume();
        return Optional.of(new Summit(current, whitening, logMass))
            .filter(each -> summits.isEmpty() || Double.isFinite(logMass));
      }
      double[] step = new double[position.length];
      gain =
          Curvature.climb(
              counted(
                  whitening.apply(target(current), new Target.Standardised(leading, 0, List.of()))),
              step);
      whitening.toModel(step, position);
      for (Summit summit : summits) {
        if (summit.isNear(position)) {
          return Optional.empty();
        }
      }
    }
  }

  private ConstrainedTarget target(Standardisation standardisation) {
    return new ConstrainedTarget(standardisation.density(specification, rows, effectNames));
  }

  private ToDoubleBiFunction<double[], double[]> counted(Target target) {
    return (position, gradient) -> {
      passes++;
      return target.logDensity(position, gradient);
    };
  }

  private LogLikelihood countedRows() {
    return new LogLikelihood() {
      @Override
      public double at(double[] values, double[] gradient) {
        passes++;
        return rows.at(values, gradient);
      }

      @Override
      public double[] information(double[] point, JointLayout layout) {
        passes++;
        return rows.information(point, layout);
      }

      @Override
      public int rows() {
        return rows.rows();
      }
    };
  }
}
