package io.puck.sampler.mode;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.Target;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.transition.QuarterTurn;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How closely a target follows the normal approximation at its mode, in the bulk and in the tails.
 */
public final class NormalityCheck {
  private static final int BULK_DRAWS = 64;

  /** The tails are probed this many standard deviations out, where a normal has fallen by 8. */
  private static final double TAIL = 4;

  private static final double NORMAL_FALL = TAIL * TAIL / 2;

  /** A tail is heavy if it falls by less than these at one and at two times that distance. */
  private static final double LEAST_FALL = 4;

  private static final double LEAST_FAR_FALL = 11;

  /** How many of the heaviest, and of the lightest, tails a trajectory must return from. */
  private static final int HARDEST = 3;

  private static final int RIDGE_STEPS = 3;

  private final Target target;
  private final Mode mode;
  private final WhitenedSpace space;
  private final double[] bulk;
  private @Nullable List<Probe> tails;

  /** A point, and what the log density there exceeds the normal approximation's by. */
  private record Probe(double[] position, double excess) {
    double fall() {
      return Vectors.dot(position, position) / 2 - excess;
    }

    double[] scaled(double factor) {
      return Arrays.stream(position).map(z -> factor * z).toArray();
    }
  }

  /** Counts its passes in {@code space}, which is the mode's. */
  public NormalityCheck(Target target, Mode mode, WhitenedSpace space, RandomStream random) {
    this.target = target;
    this.mode = mode;
    this.space = space;
    double[][] draws = new double[BULK_DRAWS][target.dimension()];
    Arrays.stream(draws).forEach(random::fillNormal);
    this.bulk = probe(List.of(draws)).stream().mapToDouble(Probe::excess).sorted().toArray();
  }

  /**
   * The first of a whitened target's leading coordinates that falls unlike a normal on either side
   * of 0.
   */
  public static Optional<String> skewed(Target target, int leading) {
    double[] position = new double[target.dimension()];
    double[] gradient = new double[position.length];
    double peak = target.logDensity(position, gradient);
    Optional<String> first = Optional.empty();
    for (int probe = 0; probe < 2 * leading; probe++) {
      position[probe / 2] = probe % 2 == 0 ? TAIL : -TAIL;
      double fall = peak - target.logDensity(position, gradient);
      position[probe / 2] = 0;
      if (first.isEmpty() && !(fall > LEAST_FALL && fall < 2 * NORMAL_FALL)) {
        first = Optional.of(target.coordinateName(probe / 2));
      }
    }
    return first;
  }

  /** Whether the approximation is at least a fair guide to where the mass lies. */
  public boolean isRoughlyNormal() {
    return bulk[3 * BULK_DRAWS / 4] - bulk[BULK_DRAWS / 4] < 2;
  }

  /** Whether it is a fair guide to how much mass there is, too. At a kink it is far too narrow. */
  public boolean showsItsMass() {
    return isRoughlyNormal() && tailExcess() < NORMAL_FALL - 1;
  }

  /** The share of draws from the approximation that an exact accept step would take. */
  public double acceptance() {
    double taken = 0;
    double total = 0;
    for (int i = 0; i < BULK_DRAWS; i++) {
      double weight = Math.exp(bulk[i] - bulk[BULK_DRAWS - 1]);
      taken += weight * (2 * (BULK_DRAWS - 1 - i) + 1) / BULK_DRAWS;
      total += weight;
    }
    return taken / total;
  }

  /** The most that the log density exceeds the approximation's in any tail. */
  public double tailExcess() {
    return tails().stream().mapToDouble(Probe::excess).max().orElseThrow();
  }

  /** A parameter with a tail much heavier than the approximation's. */
  public Optional<String> heavyTail() {
    List<Probe> near = tails();
    // A log-concave tail only falls faster further out. Any other may level off.
    List<Probe> far =
        target.isLogConcave()
            ? List.of()
            : probe(near.stream().map(probe -> probe.scaled(2)).toList());
    return IntStream.range(0, near.size())
        .filter(
            i ->
                near.get(i).fall() < LEAST_FALL
                    || (!far.isEmpty() && far.get(i).fall() < LEAST_FAR_FALL))
        .mapToObj(i -> target.coordinateName(i / 2))
        .findFirst();
  }

  /**
   * Points in the least normal tails, moved to about where the density has fallen as a normal's
   * would.
   */
  public List<double[]> hardestTails() {
    List<Probe> sorted =
        tails().stream().sorted(Comparator.comparingDouble(Probe::excess)).toList();
    return IntStream.range(0, sorted.size())
        .filter(i -> i < HARDEST || i >= sorted.size() - HARDEST)
        .mapToObj(sorted::get)
        .map(
            probe ->
                probe.scaled(
                    Math.max(
                        0.5, Math.min(1.5, Math.sqrt(NORMAL_FALL / Math.max(probe.fall(), 1))))))
        .toList();
  }

  /** Both tails of each parameter, with the others where the approximation expects them. */
  public static List<double[]> tailPositions(Mode mode) {
    List<double[]> positions = new ArrayList<>();
    for (double[] row : mode.metric().rows()) {
      double factor = TAIL / Math.sqrt(Vectors.dot(row, row));
      positions.add(Arrays.stream(row).map(a -> factor * a).toArray());
      positions.add(Arrays.stream(row).map(a -> -factor * a).toArray());
    }
    return positions;
  }

  private List<Probe> tails() {
    if (tails == null) {
      tails = probe(tailPositions(mode)).stream().map(this::ontoRidge).toList();
    }
    return tails;
  }

  /**
   * A tail that seems light may only have curved away from the probe. This climbs back towards it,
   * at the same value of the parameter.
   */
  private Probe ontoRidge(Probe probe) {
    if (probe.excess() > -1 || Double.isInfinite(probe.excess())) {
      return probe;
    }
    double[] outward = probe.scaled(1 / TAIL);
    PhasePoint best = new PhasePoint(outward.length);
    PhasePoint trial = new PhasePoint(outward.length);
    Vectors.copy(probe.position(), best.position);
    space.evaluate(target, best);
    double length = 1;
    for (int i = 0; i < RIDGE_STEPS; i++) {
      trial.copyFrom(best);
      Vectors.addScaled(trial.position, length, best.gradient);
      Vectors.addScaled(trial.position, -length * Vectors.dot(best.gradient, outward), outward);
      space.evaluate(target, trial);
      if (trial.logDensity > best.logDensity) {
        best.copyFrom(trial);
      } else {
        length /= 3;
      }
    }
    return new Probe(best.position, excess(best.position, best.logDensity));
  }

  private double excess(double[] position, double logDensity) {
    double excess = logDensity - mode.logDensity() + Vectors.dot(position, position) / 2;
    return Double.isFinite(excess) ? excess : Double.NEGATIVE_INFINITY;
  }

  private List<Probe> probe(List<double[]> positions) {
    List<Probe> probes = new ArrayList<>();
    double[] gradient = new double[target.dimension()];
    for (int from = 0; from < positions.size(); from += QuarterTurn.BATCH) {
      List<double[]> batch =
          positions.subList(from, Math.min(from + QuarterTurn.BATCH, positions.size()));
      double[][] points = new double[batch.size()][target.dimension()];
      double[] values = new double[points.length];
      for (int k = 0; k < points.length; k++) {
        space.toModel(batch.get(k), points[k]);
      }
      if (target.hasBatches()) {
        target.logDensities(points, values);
      } else {
        Arrays.setAll(values, k -> target.logDensity(points[k], gradient));
      }
      for (int k = 0; k < points.length; k++) {
        probes.add(new Probe(batch.get(k), excess(batch.get(k), values[k])));
      }
    }
    space.passes += positions.size();
    return probes;
  }
}
