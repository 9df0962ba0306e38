package io.puck.sampler.options;

import static io.puck.sampler.options.SamplerOptions.CHAINS;
import static io.puck.sampler.options.SamplerOptions.DRAWS;
import static io.puck.sampler.options.SamplerOptions.INTEGRATOR;
import static io.puck.sampler.options.SamplerOptions.MAX_DEPTH;
import static io.puck.sampler.options.SamplerOptions.METRIC;
import static io.puck.sampler.options.SamplerOptions.SAMPLER;
import static io.puck.sampler.options.SamplerOptions.SEED;
import static io.puck.sampler.options.SamplerOptions.STEPS;
import static io.puck.sampler.options.SamplerOptions.STEP_SIZE;
import static io.puck.sampler.options.SamplerOptions.SUBSETS;
import static io.puck.sampler.options.SamplerOptions.TARGET_ACCEPT;
import static io.puck.sampler.options.SamplerOptions.THIN;
import static io.puck.sampler.options.SamplerOptions.WARMUP;
import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Options as the user gave them, each checked on arrival. Immutable. */
public final class Options implements Serializable {
  private static final long serialVersionUID = 1;

  /** No option given. */
  public static final Options DEFAULT = new Options(new TreeMap<>());

  /** Choosing a metric holds some hundreds of vectors. */
  private static final int MOST_CHOSEN = 20_000;

  private static final int MOST_DENSE = 5000;

  /** By flag name. */
  private final TreeMap<String, Object> given;

  private Options(Map<String, Object> given) {
    this.given = new TreeMap<>(given);
  }

  /** Refuses a bad value, or one that another option given so far rules out. */
  public <T> Options with(Option<T> option, T value) {
    option.check().accept(value);
    Map<String, Object> more = new TreeMap<>(given);
    more.put(
        option.name(),
        find(option).map(earlier -> option.merge().apply(earlier, value)).orElse(value));
    Options changed = new Options(more);
    changed.variations();
    return changed;
  }

  /** The same, as the command line spells the value. */
  public <T> Options parse(Option<T> option, String text) {
    return with(option, option.read(text));
  }

  /** Empty unless it was given. */
  @SuppressWarnings("unchecked") // Only a value of its own type is ever put under its name.
  public <T> Optional<T> find(Option<T> option) {
    return Optional.ofNullable((T) given.get(option.name()));
  }

  /** For an option that has a standard value. */
  public <T> T get(Option<T> option) {
    return find(option).orElseGet(() -> requireNonNull(option.standard()));
  }

  /** Whether it was given, as other than its standard value. */
  boolean isChosen(Option<?> option) {
    return find(option).filter(value -> !value.equals(option.standard())).isPresent();
  }

  public int draws() {
    return get(DRAWS);
  }

  public Settings.IntegratorKind integrator() {
    return get(INTEGRATOR);
  }

  Variations variations() {
    return Variations.of(this);
  }

  /** The one that was given, or else that the other options imply. */
  Settings.Algorithm algorithm() {
    return isChosen(SAMPLER)
        ? get(SAMPLER)
        : integrator().isSplit() || variations().staticOption().isPresent()
            ? Settings.Algorithm.HMC
            : isChosen(STEP_SIZE) ? Settings.Algorithm.NUTS : Settings.Algorithm.WALNUTS;
  }

  /** What was asked for among some options, less whatever only repeats a standard value. */
  public Map<String, String> canonical(List<Option<?>> options) {
    Map<String, Object> values = variations().describe();
    options.stream()
        .filter(option -> !Variations.OPTIONS.contains(option) && !option.equals(SEED))
        .forEach(option -> describe(option, values));
    Map<String, String> canonical = new TreeMap<>();
    values.forEach((name, value) -> canonical.put(name, value.toString()));
    return canonical;
  }

  private <T> void describe(Option<T> option, Map<String, Object> values) {
    find(option).ifPresent(value -> option.describe(value, values));
  }

  /** Refuses options that contradict each other. */
  public void checkCombination() {
    Contradictions.refuse(this);
  }

  /** Fills in the defaults of leapfrog, for a model with this many coordinates. */
  public Settings resolve(int dimension, long seed) {
    checkCombination();
    Settings.MetricKind metric = get(METRIC);
    if (metric == Settings.MetricKind.AUTO && variations().axisOption().isPresent()) {
      metric =
          variations().scales().isEmpty() ? Settings.MetricKind.DIAGONAL : Settings.MetricKind.UNIT;
    } else if (metric == Settings.MetricKind.AUTO) {
      // A dense metric needs many more draws than coordinates. Each chain picks among the others.
      metric =
          dimension <= 50
              ? Settings.MetricKind.DENSE
              : dimension <= MOST_CHOSEN ? Settings.MetricKind.AUTO : Settings.MetricKind.DIAGONAL;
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
        get(CHAINS),
        find(WARMUP).orElse(500),
        draws(),
        get(THIN),
        seed,
        algorithm(),
        Settings.IntegratorKind.LEAPFROG,
        0,
        metric,
        find(STEPS).orElse(null),
        find(STEP_SIZE).orElse(null),
        find(TARGET_ACCEPT).orElse(bestAcceptance()),
        find(MAX_DEPTH).orElse(10),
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
  public Settings resolveSplit(
      Settings base, Settings.IntegratorKind kind, int subsets, double angle, int tunedSteps) {
    boolean nuts = get(SAMPLER).buildsTree();
    // NUTS needs two steps to a quarter turn to see where to stop.
    double stepSize =
        Objects.requireNonNullElse(base.stepSize(), angle / Math.max(tunedSteps, nuts ? 2 : 1));
    Integer steps = nuts || base.stepSize() != null ? base.steps() : Integer.valueOf(tunedSteps);
    return new Settings(
        base.chains(),
        find(WARMUP).orElse(40),
        base.draws(),
        base.thin(),
        base.seed(),
        nuts ? get(SAMPLER) : Settings.Algorithm.HMC,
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
  public Settings resolveStandardised(Settings base, Settings.Algorithm algorithm) {
    return new Settings(
        base.chains(),
        find(WARMUP).orElse(150),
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

  public int warmupWhenWarm() {
    return find(WARMUP).orElse(100);
  }

  public boolean fixesTransition() {
    return !algorithm().buildsTree() || isChosen(SAMPLER) || isChosen(MAX_DEPTH);
  }

  /** An option that asks for leapfrog, or for a metric that only it can learn. */
  public Optional<String> metricOption() {
    if (algorithm() == Settings.Algorithm.LANGEVIN
        || algorithm() == Settings.Algorithm.RANDOM_WALK) {
      return Optional.of("sampler");
    }
    return integrator() == Settings.IntegratorKind.LEAPFROG
        ? Optional.of("integrator")
        : Optional.of("metric").filter(flag -> isChosen(METRIC) && !integrator().isSplit());
  }

  /** Whether the user has said how much to sample at most, and left the rest to Puck. */
  public boolean leavesMethodOpen() {
    List<Option<?>> amounts = List.of(CHAINS, DRAWS, THIN, SEED);
    return SamplerOptions.ALL.stream().filter(this::isChosen).allMatch(amounts::contains);
  }

  public double splitTargetAccept() {
    return find(TARGET_ACCEPT).orElse(0.9);
  }

  /** An option that only makes sense if {@code auto} picks leapfrog. */
  public Optional<String> leapfrogOption() {
    return Stream.<Option<?>>of(
            INTEGRATOR, SAMPLER, METRIC, STEPS, STEP_SIZE, TARGET_ACCEPT, MAX_DEPTH)
        .filter(this::isChosen)
        .map(Option::name)
        .findFirst()
        .or(variations()::staticOption);
  }

  /**
   * How many subsets to cut the rows into; 0 for none. By default each has 100 rows to a parameter.
   */
  public int subsetCount(int rows, int dimension) {
    boolean needed = isChosen(SUBSETS) || integrator() == Settings.IntegratorKind.SUBSET_SPLIT;
    if (!integrator().usesSubsets() || (rows < 2 && !needed)) {
      return 0;
    }
    if (rows == 0) {
      throw new BadInputException(
          "Subsets need a model that is a sum over rows. In Stan, write the likelihood as target +="
              + " reduce_sum(...); in Java, implement io.puck.model.RowModel. Or use another"
              + " --integrator.");
    }
    int count = find(SUBSETS).orElse(Math.max(2, Math.min(16, rows / dimension / 100)));
    if (count > rows) {
      throw new BadInputException(
          "--subsets is " + count + ", but there are only " + rows + " rows.");
    }
    return count;
  }

  /** A choice as the command line spells it. */
  public static String label(Enum<?> choice) {
    return choice.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
