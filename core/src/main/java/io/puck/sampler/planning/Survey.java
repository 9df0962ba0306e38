package io.puck.sampler.planning;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Substitute;
import io.puck.model.density.Target;
import io.puck.sampler.mode.Mode;
import io.puck.sampler.mode.ModeSearch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Where a posterior's mass lies. Climbs find what is high, and miss what is wide or has a kink at
 * its top, so {@link Scout}s set out from dispersed points and from the climbs' ends.
 */
final class Survey {
  private static final int DISPERSED = 4;
  private static final int MOST_FROM_CLIMBS = 4;

  /** To make up for this much height in each dimension, a region would be 100 times as wide. */
  private static final double HOPELESS = Math.log(100);

  /** No region is taken to be wider than this, in units of a coordinate's own size or of 1. */
  private static final double WIDEST = 1000;

  private static final int MOST_BISECTIONS = 30;

  /** Chains seldom cross where the log density dips by this much. */
  private static final double BARRIER = 4;

  private static final int BARRIER_PROBES = 11;

  private final Target target;

  /** What dispersed scouts walk on first: for tall data, a sample of the rows. */
  private final Target ground;

  private final double cost;
  private final int dimension;
  private final List<Mode> normal;
  private final RandomStream random;
  private double passes;

  /**
   * @param regions those that hold a real share of the mass, the heaviest first; empty if chains
   *     from dispersed points need no help to find it
   * @param onlyNormal whether all that was found is in the normal modes
   */
  record Result(List<Mode> regions, boolean onlyNormal, double passes) {}

  /**
   * @param normal the modes that are near enough to normal for Laplace's estimate of their mass
   */
  Survey(Target target, List<Mode> normal, RandomStream random) {
    Optional<Substitute<Target>> sample = normal.isEmpty() ? Optional.empty() : target.subsample();
    this.target = target;
    this.ground = sample.map(Substitute::density).orElse(target);
    this.cost = sample.map(Substitute::passes).orElse(1.0);
    this.dimension = target.dimension();
    this.normal = normal;
    this.random = random;
  }

  Result run(ModeSearch search) {
    List<double[]> starts = summits(search.ends());
    if (normal.isEmpty() && starts.size() < 2) {
      return new Result(List.of(), false, passes);
    }
    List<Mode> found = new ArrayList<>();
    starts.forEach(start -> settle(start).ifPresent(found::add));
    for (int i = 0; i < DISPERSED; i++) {
      start(search.paths(), i).flatMap(this::scout).ifPresent(found::add);
    }
    found.sort(Comparator.comparingDouble(Mode::logMass).reversed());
    double heaviest =
        Stream.concat(normal.stream(), found.stream()).mapToDouble(Mode::logMass).max().orElse(0);
    // A scout's estimate is rough, and more so in many dimensions.
    double error = found.isEmpty() ? 0 : Math.sqrt(dimension);
    double least = heaviest - Mode.NEGLIGIBLE - error;
    List<Mode> regions = new ArrayList<>();
    // Of two that are the same region, Laplace's estimate is the better.
    Stream.concat(normal.stream(), found.stream())
        .filter(region -> region.logMass() > least)
        .forEachOrdered(
            region -> {
              if (regions.stream().allMatch(other -> areApart(other, region))) {
                regions.add(region);
              }
            });
    regions.sort(Comparator.comparingDouble(Mode::logMass).reversed());
    boolean onlyNormal =
        !normal.isEmpty() && found.stream().noneMatch(region -> region.logMass() > least);
    boolean hasTrap =
        Stream.concat(normal.stream(), found.stream())
            .anyMatch(region -> region.logMass() <= least);
    return new Result(
        onlyNormal || hasTrap || regions.size() > 1 ? regions : List.of(), onlyNormal, passes);
  }

  /** The highest ends that are apart from each other and from the normal modes. */
  private List<double[]> summits(List<ModeSearch.End> ends) {
    List<double[]> summits = new ArrayList<>();
    for (ModeSearch.End end : ends) {
      if (summits.size() < MOST_FROM_CLIMBS
          && end.logDensity() > ends.get(0).logDensity() - Mode.NEGLIGIBLE - HOPELESS * dimension
          && !isHome(end.position(), 1)
          && summits.stream().allMatch(other -> hasBarrier(other, end.position()))) {
        summits.add(end.position());
      }
    }
    return summits;
  }

  /**
   * Far enough below a normal mode, nothing could be wide enough to matter. A scout would only fall
   * through those depths, and more slowly than a climb did, so it starts where that came out of
   * them.
   */
  private Optional<double[]> start(List<List<double[]>> paths, int index) {
    if (normal.isEmpty()) {
      return Optional.of(StartingPoints.draw(target, random));
    }
    Mode mode = normal.get(0);
    List<double[]> path =
        index < paths.size()
            ? paths.get(index)
            : List.of(StartingPoints.draw(ground, random), mode.position());
    double logWidths =
        Arrays.stream(mode.position()).map(q -> Math.log(WIDEST * (1 + Math.abs(q)))).sum();
    double depth = Mode.NEGLIGIBLE + logWidths - logVolume(mode);
    double level = height(mode.position()) - slack() * depth;
    double below = 0;
    double above = height(path.get(0)) > level ? 0 : path.size() - 1;
    double reached = height(along(path, above));
    for (int i = 0;
        i < MOST_BISECTIONS && above > 0 && reached > level + slack() * depth / 4;
        i++) {
      double middle = (below + above) / 2;
      double height = height(along(path, middle));
      if (height > level) {
        above = middle;
        reached = height;
      } else {
        below = middle;
      }
    }
    return reached > level ? Optional.of(along(path, above)) : Optional.empty();
  }

  private double height(double[] point) {
    passes += cost;
    return ground.logDensity(point, new double[dimension]);
  }

  /** The point that is this many legs along a path. */
  private static double[] along(List<double[]> path, double legs) {
    int leg = (int) legs;
    double[] point = path.get(leg).clone();
    Vectors.scale(point, 1 - (legs - leg));
    Vectors.addScaled(point, legs - leg, path.get(Math.min(leg + 1, path.size() - 1)));
    return point;
  }

  /** The mode of a sample is as far from that of all the rows as the sample's posterior is wide. */
  private double slack() {
    return 2 / cost - 1;
  }

  private Optional<Mode> scout(double[] start) {
    Scout scout = new Scout(ground, start, point -> isHome(point, slack()), random);
    Optional<Mode> region =
        ground.frugally(
            () ->
                !normal.isEmpty() && scout.homes(normal.get(0))
                    ? Optional.empty()
                    : scout.settle());
    passes += cost * scout.passes();
    return cost == 1 ? region : region.flatMap(rough -> settle(rough.position()));
  }

  private Optional<Mode> settle(double[] start) {
    Scout scout = new Scout(target, start, point -> isHome(point, 1), random);
    Optional<Mode> region = target.frugally(scout::settle);
    passes += scout.passes();
    return region;
  }

  private boolean isHome(double[] point, double slack) {
    double bulk = slack * (dimension + 4 * Math.sqrt(2.0 * dimension) + 4);
    return normal.stream().anyMatch(mode -> mode.squaredDistance(point) < bulk);
  }

  /**
   * No barrier stands between a spike and the slab around it, but chains seldom pass between
   * volumes so unlike.
   */
  private boolean areApart(Mode known, Mode region) {
    boolean unlike = Math.abs(logVolume(known) - logVolume(region)) > 2 * Math.sqrt(dimension);
    long smooth = Stream.of(known, region).filter(normal::contains).count();
    return smooth == 2
        || (smooth == 1 && unlike)
        || hasBarrier(known.position(), region.position());
  }

  private static double logVolume(Mode region) {
    return region.logMass() - region.logDensity();
  }

  private boolean hasBarrier(double[] from, double[] to) {
    double[] gradient = new double[dimension];
    double[] heights = new double[BARRIER_PROBES + 2];
    for (int k = 0; k < heights.length; k++) {
      heights[k] =
          target.logDensity(along(List.of(from, to), k / (heights.length - 1.0)), gradient);
    }
    passes += heights.length;
    double pass = Math.min(heights[0], heights[heights.length - 1]) - BARRIER;
    return !Arrays.stream(heights).allMatch(height -> height > pass);
  }
}
