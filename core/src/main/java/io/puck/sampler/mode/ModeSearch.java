package io.puck.sampler.mode;

import io.puck.math.Lbfgs;
import io.puck.math.RandomStream;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Substitute;
import io.puck.model.density.Target;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The modes of a target that hold any real share of its mass, the heaviest first.
 *
 * @param modes the smooth ones
 * @param ends where the climbs ended, on a kink or a slope too, the highest first
 * @param paths points on the way up from each start, where those are known
 */
public record ModeSearch(
    List<Mode> modes, List<End> ends, List<List<double[]>> paths, double passes) {
  /** Where a climb ended. */
  public record End(double[] position, double logDensity, boolean smooth) {}

  /**
   * Whether the heaviest mode is there, and no climb that found none got as high, as in a funnel.
   */
  public boolean hasPeak() {
    return !modes.isEmpty()
        && ends.stream()
            .noneMatch(
                end ->
                    !end.smooth()
                        && end.logDensity() > modes.get(0).logDensity() - 1
                        && !modes.get(0).isNear(end.position()));
  }

  private static ModeSearch of(
      List<Newton.Summit> summits, List<List<double[]>> paths, double passes) {
    return new ModeSearch(
        weighty(summits),
        summits.stream()
            .filter(summit -> Double.isFinite(summit.logDensity()))
            .map(summit -> new End(summit.position(), summit.logDensity(), summit.mode() != null))
            .sorted(Comparator.comparingDouble(End::logDensity).reversed())
            .toList(),
        paths,
        passes);
  }

  /**
   * Pairs of opposite starting points, in boxes of these half-widths times that of a chain's start.
   */
  private static final double[] DISPERSIONS = {1, 2, 1, 1, 4};

  /** With more parameters than this each climb is dear, and only the first two pairs start. */
  private static final int MANY_PARAMETERS = 50;

  private static final int MOST_FURTHER_CLIMBS = 60;

  /** In passes. It is a small part of what chains spend on a posterior that is far from normal. */
  private static final int FURTHER_CLIMBS_UP_TO = 8000;

  private static final int NEWTON_ITERATIONS = 100;

  /** Where each Hessian costs two passes for each parameter. */
  private static final int POLISH_ITERATIONS = 8;

  /** Climbs only from the modes of an earlier run. */
  public static ModeSearch from(Target target, Mode[] earlier) {
    Newton newton = new Newton(target);
    List<double[]> starts = Arrays.stream(earlier).map(Mode::position).toList();
    return of(distinctSummits(newton, starts, POLISH_ITERATIONS), List.of(), newton.passes);
  }

  public static ModeSearch of(Target target, RandomStream random) {
    Newton full = new Newton(target);
    Optional<Substitute<Target>> subsample = target.subsample();
    Target ground = subsample.map(Substitute::density).orElse(target);
    Newton rough = new Newton(ground);
    List<double[]> starts = starts(ground, random);
    boolean hasHessian = subsample.isPresent() || target.expand(starts.get(0)).isPresent();
    boolean quasiNewton = !hasHessian && target.dimension() < Lbfgs.TOO_MANY_DIMENSIONS;
    List<List<double[]>> paths =
        quasiNewton ? starts.stream().map(full::ascend).toList() : List.of();
    if (quasiNewton) {
      starts = paths.stream().map(path -> path.get(path.size() - 1)).toList();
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
    if (quasiNewton && starts.size() > 1) {
      lookFurther(target, full, summits, random);
    }
    return of(
        summits,
        paths,
        starts.size() + full.passes + rough.passes * subsample.map(Substitute::passes).orElse(0.0));
  }

  /**
   * Climbs from wherever the heaviest mode's surroundings lead. If the highest summit is not
   * smooth, the landscape is rough, and more dispersed starts may find more.
   */
  private static void lookFurther(
      Target target, Newton newton, List<Newton.Summit> summits, RandomStream random) {
    Consumer<double[]> climb =
        start -> {
          List<double[]> path = newton.ascend(start);
          addIfNew(newton, path.get(path.size() - 1), POLISH_ITERATIONS, summits);
        };
    Mode top =
        Collections.max(summits, Comparator.comparingDouble(Newton.Summit::logDensity)).mode();
    boolean isRough = top == null || Surroundings.isKink(top, newton);
    weighty(summits).stream()
        .limit(1)
        .forEach(
            mode -> target.frugally(() -> Surroundings.leads(mode, newton, random)).forEach(climb));
    for (int i = 0;
        isRough && i < MOST_FURTHER_CLIMBS && newton.passes < FURTHER_CLIMBS_UP_TO;
        i++) {
      climb.accept(StartingPoints.draw(target, random));
    }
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
    starts.forEach(start -> addIfNew(newton, start, iterations, summits));
    return summits;
  }

  private static void addIfNew(
      Newton newton, double[] start, int iterations, List<Newton.Summit> summits) {
    Predicate<double[]> isNew =
        position ->
            summits.stream()
                .map(Newton.Summit::mode)
                .noneMatch(mode -> mode != null && mode.isNear(position));
    if (isNew.test(start)) {
      Newton.Summit summit = newton.climb(start, iterations);
      if (isNew.test(summit.position())) {
        summits.add(summit);
      }
    }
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
    return modes.stream()
        .filter(mode -> mode.logMass() > best.logMass() - Mode.NEGLIGIBLE)
        .toList();
  }
}
