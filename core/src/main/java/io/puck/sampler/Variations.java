package io.puck.sampler;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.model.density.Target;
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
 * The departures from plain HMC that Neal describes. Immutable, and each is checked on arrival.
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
  static final Variations NONE =
      new Variations(0, List.of(), 1, Pick.END, Cut.NONE, Bounds.TRANSFORM, Map.of());

  private static final int WIDEST_WINDOW = 10_000;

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
    require(
        persistence >= 0 && persistence < 1,
        "--persistence is " + persistence + ", but must be at least 0 and below 1.");
    require(
        tempering >= 1 && Double.isFinite(tempering),
        "--tempering is " + tempering + ", but must be at least 1.");
    require(
        window.size() <= WIDEST_WINDOW
            && window.stream().allMatch(weight -> weight > 0 && weight < 1e100),
        "--window-weights must be at most 10,000 numbers above 0.");
    window = window.size() == 1 ? List.of() : List.copyOf(window);
    scales = Collections.unmodifiableMap(new TreeMap<>(scales));
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new BadInputException(otherwise);
    }
  }

  public Variations withPersistence(double share) {
    return new Variations(share, window, tempering, pick, cut, bounds, scales);
  }

  /** Equal weights, unless there are this many already. */
  public Variations withWindow(int width) {
    require(
        width >= 1 && width <= WIDEST_WINDOW,
        "--window is " + width + ", but must be from 1 to 10,000.");
    return width == window.size() ? this : withWindowWeights(Collections.nCopies(width, 1.0));
  }

  public Variations withWindowWeights(List<Double> weights) {
    require(
        window.isEmpty() || window.size() == weights.size(),
        "--window and --window-weights disagree: one has "
            + window.size()
            + " states and the other "
            + weights.size()
            + ".");
    return new Variations(persistence, weights, tempering, pick, cut, bounds, scales);
  }

  public Variations withTempering(double factor) {
    return new Variations(persistence, window, factor, pick, cut, bounds, scales);
  }

  public Variations withPick(String name) {
    return new Variations(
        persistence,
        window,
        tempering,
        Options.choice("tempering-pick", name, Pick.values()),
        cut,
        bounds,
        scales);
  }

  public Variations withShortCut(String name) {
    return new Variations(
        persistence,
        window,
        tempering,
        pick,
        Options.choice("short-cut", name, Cut.values()),
        bounds,
        scales);
  }

  public Variations withBounds(String name) {
    return new Variations(
        persistence,
        window,
        tempering,
        pick,
        cut,
        Options.choice("bounds", name, Bounds.values()),
        scales);
  }

  public Variations withScale(String parameter, double scale) {
    require(
        scale > 0 && Double.isFinite(scale),
        "--scale of '" + parameter + "' is " + scale + ", but must be a number above 0.");
    Map<String, Double> more = new TreeMap<>(scales);
    more.put(parameter, scale);
    return new Variations(persistence, window, tempering, pick, cut, bounds, more);
  }

  /** Those that are in use, by option name. */
  Map<String, Object> describe() {
    Map<String, Object> used =
        new TreeMap<>(
            Map.of(
                "persistence",
                persistence,
                "window",
                window.size(),
                "tempering",
                tempering,
                "tempering-pick",
                Options.label(pick),
                "short-cut",
                Options.label(cut),
                "bounds",
                Options.label(bounds)));
    Map.of(
            "persistence",
            0.0,
            "window",
            0,
            "tempering",
            1.0,
            "tempering-pick",
            "end",
            "short-cut",
            "none",
            "bounds",
            "transform")
        .forEach(used::remove);
    if (window.stream().distinct().count() > 1) {
      used.put("window-weights", window.toString());
    }
    if (!scales.isEmpty()) {
      used.put("scale", scales.toString());
    }
    return used;
  }

  /** The options in use that shape a static trajectory. At most one may be. */
  List<String> shapes() {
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
  Optional<String> axisOption() {
    return Stream.of("bounds", "scale").filter(describe()::containsKey).findFirst();
  }

  /** The target as the chains see it. */
  Target view(Target target) {
    return bounds == Bounds.REFLECT ? new Boxed(target) : target;
  }

  /** The metric that stays if none is tuned, for the target as the chains see it. */
  Metric fixedMetric(Target target) {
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
  Trajectory newTrajectory(Integrator integrator, int dimension, boolean forTuning) {
    if (!window.isEmpty()) {
      return new Windows(integrator, dimension, window);
    }
    if (tempering > 1 && !forTuning) {
      return new Tempered(integrator, dimension, tempering, pick == Pick.ALONG);
    }
    return cut == Cut.NONE || forTuning
        ? new EndPoint(integrator, new Point(dimension))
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
