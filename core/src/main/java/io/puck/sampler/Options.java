package io.puck.sampler;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.TreeMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

/** Sampler options as the user gave them, each checked on arrival. Immutable. */
public final class Options implements Serializable {
  private static final long serialVersionUID = 1;

  /** No option given. */
  public static final Options DEFAULT = new Options(new TreeMap<>());

  public static final int MOST_ITERATIONS = 100_000_000;
  private static final int MOST_DENSE = 5000;
  private static final String VARIATIONS = "variations";

  /** By flag name. */
  private final TreeMap<String, Object> given;

  private Options(Map<String, Object> given) {
    this.given = new TreeMap<>(given);
  }

  public Options chains(int chains) {
    return inRange("chains", chains, 1, 10_000);
  }

  public Options warmup(int warmup) {
    return inRange("warmup", warmup, 0, MOST_ITERATIONS);
  }

  public Options draws(int draws) {
    return inRange("draws", draws, 1, MOST_ITERATIONS);
  }

  public int draws() {
    return (Integer) given.getOrDefault("draws", 1000);
  }

  public Options thin(int thin) {
    return inRange("thin", thin, 1, MOST_ITERATIONS);
  }

  public Options seed(long seed) {
    return with("seed", seed);
  }

  public Options sampler(String name) {
    return with("sampler", choice("sampler", name, Settings.Algorithm.values()));
  }

  public Options integrator(String name) {
    return with("integrator", choice("integrator", name, Settings.IntegratorKind.values()));
  }

  public Settings.IntegratorKind integrator() {
    return (Settings.IntegratorKind) given.getOrDefault("integrator", Settings.IntegratorKind.AUTO);
  }

  public Options subsets(int subsets) {
    return inRange("subsets", subsets, 2, 4096);
  }

  public Options metric(String name) {
    return with("metric", choice("metric", name, Settings.MetricKind.values()));
  }

  public Options steps(int steps) {
    return inRange("steps", steps, 1, 1_000_000);
  }

  public Options stepSize(double stepSize) {
    if (!(stepSize > 0 && Double.isFinite(stepSize))) {
      throw new BadInputException("--step-size is " + stepSize + ", but must be a number above 0.");
    }
    return with("step-size", stepSize);
  }

  public Options targetAccept(double targetAccept) {
    if (!(targetAccept > 0 && targetAccept < 1)) {
      throw new BadInputException(
          "--target-accept is " + targetAccept + ", but must be above 0 and below 1.");
    }
    return with("target-accept", targetAccept);
  }

  public Options maxDepth(int maxDepth) {
    return inRange("max-depth", maxDepth, 1, 20);
  }

  public Options varied(UnaryOperator<Variations> change) {
    return with(VARIATIONS, change.apply(variations()));
  }

  Variations variations() {
    return (Variations) given.getOrDefault(VARIATIONS, Variations.NONE);
  }

  Settings.MetricKind metric() {
    return (Settings.MetricKind) given.getOrDefault("metric", Settings.MetricKind.AUTO);
  }

  /** The one that was given, or else that the other options imply. */
  Settings.Algorithm algorithm() {
    return isChosen("sampler")
        ? (Settings.Algorithm) requireNonNull(given.get("sampler"))
        : integrator().isSplit() || variations().staticOption().isPresent()
            ? Settings.Algorithm.HMC
            : Settings.Algorithm.NUTS;
  }

  public OptionalLong givenSeed() {
    return given.get("seed") instanceof Long seed ? OptionalLong.of(seed) : OptionalLong.empty();
  }

  /** What was asked for, less the seed and whatever only repeats a default that is fixed. */
  public Map<String, String> canonical() {
    Map<String, String> canonical = new TreeMap<>();
    given.forEach(
        (flag, value) ->
            canonical.put(
                flag, value instanceof Enum<?> choice ? label(choice) : value.toString()));
    canonical.remove("seed");
    canonical.remove(VARIATIONS);
    variations().describe().forEach((flag, value) -> canonical.put(flag, value.toString()));
    Map.of(
            "chains",
            "4",
            "draws",
            "1000",
            "thin",
            "1",
            "sampler",
            "auto",
            "integrator",
            "auto",
            "metric",
            "auto")
        .forEach(canonical::remove);
    return canonical;
  }

  /** Refuses options that contradict each other. */
  public void checkCombination() {
    Contradictions.refuse(this);
  }

  /** Fills in the defaults of leapfrog, for a model with this many coordinates. */
  public Settings resolve(int dimension, long seed) {
    checkCombination();
    Settings.MetricKind metric = metric();
    if (metric == Settings.MetricKind.AUTO && variations().axisOption().isPresent()) {
      metric =
          variations().scales().isEmpty() ? Settings.MetricKind.DIAGONAL : Settings.MetricKind.UNIT;
    } else if (metric == Settings.MetricKind.AUTO) {
      // A dense metric needs many more draws than coordinates. A low-rank one costs their product.
      metric =
          dimension <= 50
              ? Settings.MetricKind.DENSE
              : dimension <= 1000 ? Settings.MetricKind.LOW_RANK : Settings.MetricKind.DIAGONAL;
    }
    if (metric == Settings.MetricKind.DENSE && dimension > MOST_DENSE) {
      throw new BadInputException(
          "--metric dense takes at most "
              + MOST_DENSE
              + " parameters, and the model has "
              + dimension
              + ". Use --metric low-rank.");
    }
    return new Settings(
        (Integer) given.getOrDefault("chains", 4),
        (Integer) given.getOrDefault("warmup", 500),
        draws(),
        (Integer) given.getOrDefault("thin", 1),
        seed,
        algorithm(),
        Settings.IntegratorKind.LEAPFROG,
        0,
        metric,
        (Integer) given.get("steps"),
        (Double) given.get("step-size"),
        (Double) given.getOrDefault("target-accept", bestAcceptance()),
        (Integer) given.getOrDefault("max-depth", 10),
        variations());
  }

  /**
   * A rejection reverses a momentum that persists, and a hot trajectory needs a safe step. For
   * windows, see Neal §5.4.
   */
  private double bestAcceptance() {
    Variations variations = variations();
    return variations.persistence() > 0 || variations.tempering() > 1
        ? 0.9
        : variations.window().isEmpty() ? algorithm().acceptance : 0.85;
  }

  /** The settings of a splitting integrator, as tuned where they were not given. */
  Settings resolveSplit(
      Settings base, Settings.IntegratorKind kind, int subsets, Pilot.Trial tuned) {
    boolean nuts = given.get("sampler") == Settings.Algorithm.NUTS;
    // NUTS needs two steps to a quarter turn to see where to stop.
    double stepSize =
        Objects.requireNonNullElse(
            base.stepSize(), tuned.angle() / Math.max(tuned.steps(), nuts ? 2 : 1));
    Integer steps = nuts || base.stepSize() != null ? base.steps() : Integer.valueOf(tuned.steps());
    return new Settings(
        base.chains(),
        (Integer) given.getOrDefault("warmup", 40),
        base.draws(),
        base.thin(),
        base.seed(),
        nuts ? Settings.Algorithm.NUTS : Settings.Algorithm.HMC,
        kind,
        subsets,
        Settings.MetricKind.DENSE,
        steps,
        stepSize,
        splitTargetAccept(),
        base.maxDepth(),
        base.variations());
  }

  /**
   * The settings of a Gaussian split that needs no metric, with its step size still to be tuned.
   */
  Settings resolveStandardised(Settings base, Settings.Algorithm algorithm) {
    return new Settings(
        base.chains(),
        (Integer) given.getOrDefault("warmup", 150),
        base.draws(),
        base.thin(),
        base.seed(),
        algorithm,
        Settings.IntegratorKind.GAUSSIAN_SPLIT,
        0,
        Settings.MetricKind.UNIT,
        base.steps(),
        base.stepSize(),
        splitTargetAccept(),
        base.maxDepth(),
        base.variations());
  }

  int warmupWhenWarm() {
    return (Integer) given.getOrDefault("warmup", 100);
  }

  boolean fixesTransition() {
    return algorithm() != Settings.Algorithm.NUTS || isChosen("sampler") || isChosen("max-depth");
  }

  /** An option that asks for leapfrog, or for a metric that only it can learn. */
  Optional<String> metricOption() {
    if (algorithm() == Settings.Algorithm.LANGEVIN
        || algorithm() == Settings.Algorithm.RANDOM_WALK) {
      return Optional.of("sampler");
    }
    return integrator() == Settings.IntegratorKind.LEAPFROG
        ? Optional.of("integrator")
        : Optional.of("metric").filter(flag -> isChosen(flag) && !integrator().isSplit());
  }

  double splitTargetAccept() {
    return (Double) given.getOrDefault("target-accept", 0.9);
  }

  /** An option that only makes sense if {@code auto} picks leapfrog. */
  Optional<String> leapfrogOption() {
    return Stream.of(
            "integrator", "sampler", "metric", "steps", "step-size", "target-accept", "max-depth")
        .filter(this::isChosen)
        .findFirst()
        .or(variations()::staticOption);
  }

  /**
   * How many subsets to cut the rows into; 0 for none. By default each has 100 rows to a parameter.
   */
  int subsetCount(int rows, int dimension) {
    boolean needed =
        given.containsKey("subsets") || integrator() == Settings.IntegratorKind.SUBSET_SPLIT;
    if (!integrator().usesSubsets() || (rows < 2 && !needed)) {
      return 0;
    }
    if (rows == 0) {
      throw new BadInputException(
          "Subsets need a model that is a sum over rows. In Stan, write the likelihood as target +="
              + " reduce_sum(...); in Java, implement io.puck.model.RowModel. Or use another"
              + " --integrator.");
    }
    int count =
        (Integer) given.getOrDefault("subsets", Math.max(2, Math.min(16, rows / dimension / 100)));
    if (count > rows) {
      throw new BadInputException(
          "--subsets is " + count + ", but there are only " + rows + " rows.");
    }
    return count;
  }

  boolean isChosen(String flag) {
    return given.containsKey(flag)
        && !(given.get(flag) instanceof Enum<?> choice && label(choice).equals("auto"));
  }

  /** A choice as the command line spells it. */
  public static String label(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public static <E extends Enum<E>> E choice(String flag, String name, E[] choices) {
    List<String> labels = Arrays.stream(choices).map(Options::label).toList();
    if (!labels.contains(name)) {
      throw new BadInputException(
          "--"
              + flag
              + " '"
              + name
              + "' is not known. The choices are: "
              + Spelling.list(labels)
              + ".");
    }
    return choices[labels.indexOf(name)];
  }

  private Options inRange(String flag, int value, int least, int most) {
    if (value < least || value > most) {
      throw new BadInputException(
          String.format(
              Locale.ROOT, "--%s is %d, but must be from %d to %,d.", flag, value, least, most));
    }
    return with(flag, value);
  }

  private Options with(String flag, Object value) {
    Map<String, Object> more = new TreeMap<>(given);
    more.put(flag, value);
    return new Options(more);
  }
}
