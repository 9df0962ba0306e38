package io.puck.sampler;

import io.puck.math.Lbfgs;
import io.puck.math.RandomStream;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Substitute;
import io.puck.model.density.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The modes of a target that hold any real share of its mass, the heaviest first.
 *
 * @param modes empty if the highest point found is no proper mode, as in a funnel
 */
record ModeSearch(List<Mode> modes, double passes) {
  /**
   * Pairs of opposite starting points, in boxes of these half-widths times that of a chain's start.
   */
  private static final double[] DISPERSIONS = {1, 2, 1, 1, 4};

  /** With more parameters than this each climb is dear, and only the first two pairs start. */
  private static final int MANY_PARAMETERS = 50;

  /** A mode with less log mass than the heaviest by this much is of no consequence. */
  private static final double NEGLIGIBLE = 7;

  private static final int NEWTON_ITERATIONS = 100;

  /** Where each Hessian costs two passes for each parameter. */
  private static final int POLISH_ITERATIONS = 8;

  /** Climbs only from the modes of an earlier run. */
  static ModeSearch from(Target target, Mode[] earlier) {
    Newton newton = new Newton(target);
    List<double[]> starts = Arrays.stream(earlier).map(Mode::position).toList();
    return new ModeSearch(
        weighty(distinctSummits(newton, starts, POLISH_ITERATIONS)), newton.passes);
  }

  static ModeSearch of(Target target, RandomStream random) {
    Newton full = new Newton(target);
    Optional<Substitute<Target>> subsample = target.subsample();
    Newton rough = new Newton(subsample.map(Substitute::density).orElse(target));
    List<double[]> starts = starts(target, random);
    boolean hasHessian = subsample.isPresent() || target.expand(starts.get(0)).isPresent();
    boolean quasiNewton = !hasHessian && target.dimension() < Lbfgs.TOO_MANY_DIMENSIONS;
    if (quasiNewton) {
      starts = starts.stream().map(start -> Lbfgs.maximise(full::logDensity, start)).toList();
    } else if (subsample.isPresent()) {
      List<Newton.Summit> summits = distinctSummits(rough, starts, NEWTON_ITERATIONS);
      boolean anyMode = summits.stream().anyMatch(summit -> summit.mode() != null);
      starts =
          anyMode
              ? summits.stream()
                  .filter(summit -> summit.mode() != null)
                  .map(Newton.Summit::position)
                  .toList()
              : starts;
    }
    List<Newton.Summit> summits =
        distinctSummits(full, starts, quasiNewton ? POLISH_ITERATIONS : NEWTON_ITERATIONS);
    return new ModeSearch(
        weighty(summits),
        starts.size() + full.passes + rough.passes * subsample.map(Substitute::passes).orElse(0.0));
  }

  /**
   * One start is enough for a log-concave target. For any other, one mode could hide the rest (Neal
   * §4.2).
   */
  private static List<double[]> starts(Target target, RandomStream random) {
    if (target.isLogConcave()) {
      return List.of(new double[target.dimension()]);
    }
    if (target.hasInitialValues()) {
      return List.of(StartingPoints.draw(target, random));
    }
    List<double[]> starts = new ArrayList<>();
    for (double dispersion :
        target.dimension() > MANY_PARAMETERS ? Arrays.copyOf(DISPERSIONS, 2) : DISPERSIONS) {
      double[] start = StartingPoints.draw(target, random);
      starts.add(Arrays.stream(start).map(q -> dispersion * q).toArray());
      starts.add(Arrays.stream(start).map(q -> -dispersion * q).toArray());
    }
    return starts;
  }

  private static List<Newton.Summit> distinctSummits(
      Newton newton, List<double[]> starts, int iterations) {
    List<Newton.Summit> summits = new ArrayList<>();
    Predicate<double[]> isNew =
        position ->
            summits.stream()
                .map(Newton.Summit::mode)
                .noneMatch(mode -> mode != null && mode.isNear(position));
    for (double[] start : starts) {
      if (isNew.test(start)) {
        Newton.Summit summit = newton.climb(start, iterations);
        if (isNew.test(summit.position())) {
          summits.add(summit);
        }
      }
    }
    return summits;
  }

  private static List<Mode> weighty(List<Newton.Summit> summits) {
    List<Mode> modes =
        summits.stream()
            .flatMap(summit -> Stream.ofNullable(summit.mode()))
            .sorted(Comparator.comparingDouble(Mode::logMass).reversed())
            .toList();
    if (modes.isEmpty()) {
      return modes;
    }
    Mode best = modes.get(0);
    boolean outdone =
        summits.stream()
            .anyMatch(
                summit ->
                    summit.mode() == null
                        && summit.logDensity() > best.logDensity() - 1
                        && !best.isNear(summit.position()));
    return outdone
        ? List.of()
        : modes.stream().filter(mode -> mode.logMass() > best.logMass() - NEGLIGIBLE).toList();
  }
}
