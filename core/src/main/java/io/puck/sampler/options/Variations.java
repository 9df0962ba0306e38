package io.puck.sampler.options;

import static io.puck.sampler.options.SamplerOptions.BOUNDS;
import static io.puck.sampler.options.SamplerOptions.PERSISTENCE;
import static io.puck.sampler.options.SamplerOptions.SCALE;
import static io.puck.sampler.options.SamplerOptions.SHORT_CUT;
import static io.puck.sampler.options.SamplerOptions.TEMPERING;
import static io.puck.sampler.options.SamplerOptions.TEMPERING_PICK;
import static io.puck.sampler.options.SamplerOptions.WINDOW;
import static io.puck.sampler.options.SamplerOptions.WINDOW_WEIGHTS;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.model.density.Target;
import io.puck.sampler.integrator.BoundedTarget;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.transition.EndPoint;
import io.puck.sampler.transition.ShortCut;
import io.puck.sampler.transition.TemperedTrajectory;
import io.puck.sampler.transition.Trajectory;
import io.puck.sampler.transition.WindowedTrajectory;
import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The departures from plain HMC that Neal describes.
 *
 * @param window the weight of each of a window's states; empty for no windows
 * @param tempering 1 for none
 * @param scales by parameter, for a diagonal metric that is not tuned
 */
public record Variations(
    double persistence,
    List<Double> window,
    double tempering,
    Pick pick,
    Cut cut,
    Bounds bounds,
    Map<String, Double> scales)
    implements Serializable {
  static final List<Option<?>> OPTIONS =
      List.of(
          PERSISTENCE, WINDOW, WINDOW_WEIGHTS, TEMPERING, TEMPERING_PICK, SHORT_CUT, BOUNDS, SCALE);

  /** Where a tempered trajectory's next state comes from. */
  public enum Pick {
    END,
    ALONG
  }

  /** What a short cut does. */
  public enum Cut {
    NONE,
    REVERSE,
    REJECT
  }

  /** How parameters are kept within their bounds. */
  public enum Bounds {
    TRANSFORM,
    REFLECT
  }

  public Variations {
    window = window.size() == 1 ? List.of() : List.copyOf(window);
    scales = Collections.unmodifiableMap(new TreeMap<>(scales));
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }

  static Variations of(Options options) {
    int width = options.get(WINDOW);
    List<Double> weights = options.get(WINDOW_WEIGHTS);
    require(
        width == 1 || weights.isEmpty() || width == weights.size(),
        "--window and --window-weights disagree: one has "
            + width
            + " states and the other "
            + weights.size()
            + ".");
    return new Variations(
        options.get(PERSISTENCE),
        weights.isEmpty() ? Collections.nCopies(width, 1.0) : weights,
        options.get(TEMPERING),
        options.get(TEMPERING_PICK),
        options.get(SHORT_CUT),
        options.get(BOUNDS),
        options.get(SCALE));
  }

  /** Whether it is plain HMC. */
  public boolean isPlain() {
    return describe().isEmpty();
  }

  /** Those that are in use, by option name. */
  Map<String, Object> describe() {
    Map<String, Object> used = new TreeMap<>();
    PERSISTENCE.describe(persistence, used);
    WINDOW.describe(Math.max(1, window.size()), used);
    WINDOW_WEIGHTS.describe(window.stream().distinct().count() > 1 ? window : List.of(), used);
    TEMPERING.describe(tempering, used);
    TEMPERING_PICK.describe(pick, used);
    SHORT_CUT.describe(cut, used);
    BOUNDS.describe(bounds, used);
    SCALE.describe(scales, used);
    return used;
  }

  /** The options in use that shape a static trajectory. At most one may be. */
  public List<String> shapes() {
    return Stream.of("window", "tempering", "short-cut").filter(describe()::containsKey).toList();
  }

  /** An option in use that only a static trajectory can take. */
  Optional<String> staticOption() {
    return Stream.concat(
            shapes().stream(), Stream.of("persistence").filter(flag -> persistence > 0))
        .findFirst();
  }

  /**
   * An option in use that needs leapfrog, with a diagonal metric in the model's own coordinates.
   */
  public Optional<String> axisOption() {
    return Stream.of("bounds", "scale").filter(describe()::containsKey).findFirst();
  }

  /** The target as the chains see it. */
  public Target view(Target target) {
    return bounds == Bounds.REFLECT ? new BoundedTarget(target) : target;
  }

  /** The metric that stays if none is tuned, for the target as the chains see it. */
  public Metric fixedMetric(Target target) {
    if (scales.isEmpty()) {
      return Metric.unit(target.dimension());
    }
    List<Target.Axis> axes = target.axes();
    Set<String> known = new LinkedHashSet<>();
    double[] diagonal = new double[axes.size()];
    for (int i = 0; i < diagonal.length; i++) {
      String element = target.coordinateName(i);
      String whole = element.replaceFirst("\\[.*", "");
      known.addAll(List.of(whole, element));
      Double given = scales.getOrDefault(element, scales.get(whole));
      diagonal[i] =
          given == null ? 1 : given / (axes.get(i).bounds() == 0 ? axes.get(i).unit() : 1);
    }
    scales
        .keySet()
        .forEach(
            name ->
                require(
                    known.contains(name),
                    "--scale: the model has no parameter '"
                        + name
                        + "'. "
                        + Spelling.suggest(name, List.copyOf(known))));
    return new Metric.Diagonal(diagonal);
  }

  /**
   * Tempering and short cuts reject for reasons other than the step size, so it is tuned without
   * them.
   */
  public Trajectory newTrajectory(Integrator integrator, int dimension, boolean forTuning) {
    if (!window.isEmpty()) {
      return new WindowedTrajectory(integrator, dimension, window);
    }
    if (tempering > 1 && !forTuning) {
      return new TemperedTrajectory(integrator, dimension, tempering, pick == Pick.ALONG);
    }
    return cut == Cut.NONE || forTuning
        ? new EndPoint(integrator, new PhasePoint(dimension))
        : new ShortCut(integrator, dimension, cut == Cut.REVERSE);
  }

  void write(ByteWriter out) {
    out.real(persistence)
        .list(window, out::real)
        .real(tempering)
        .text(pick.name())
        .text(cut.name())
        .text(bounds.name())
        .list(
            List.copyOf(scales.entrySet()), each -> out.text(each.getKey()).real(each.getValue()));
  }

  static Variations read(ByteReader in) {
    return new Variations(
        in.real(),
        in.list(in::real),
        in.real(),
        Pick.valueOf(in.text()),
        Cut.valueOf(in.text()),
        Bounds.valueOf(in.text()),
        in.list(() -> Map.entry(in.text(), in.real())).stream()
            .collect(Collectors.toMap(Map.Entry::getKey, Map.Entry::getValue)));
  }
}
