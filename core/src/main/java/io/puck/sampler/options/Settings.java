package io.puck.sampler.options;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import java.io.Serializable;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * How to sample, with nothing left to decide.
 *
 * @param draws iterations after warm-up, of which the first and then every {@code thin}th is kept
 * @param steps the steps of a static trajectory; null to derive them from the step size, and 0 for
 *     a Gaussian split with no kicks
 * @param subsets 0 where none are used
 * @param stepSize null to tune it in warm-up
 */
public record Settings(
    int chains,
    int warmup,
    int draws,
    int thin,
    long seed,
    Algorithm algorithm,
    IntegratorKind integrator,
    int subsets,
    MetricKind metric,
    @Nullable Integer steps,
    @Nullable Double stepSize,
    double targetAccept,
    int maxDepth,
    Variations variations)
    implements Serializable {

  /** The transition. */
  public enum Algorithm {
    AUTO(0.8),
    NUTS(0.8),
    WALNUTS(0.8),
    HMC(0.65),
    LANGEVIN(0.57),
    RANDOM_WALK(0.23);

    /** The best mean acceptance. For the last three, see Neal §4.4 and §5.2. */
    public final double acceptance;

    Algorithm(double acceptance) {
      this.acceptance = acceptance;
    }

    /** Whether its trajectories double until they turn. */
    public boolean buildsTree() {
      return this == NUTS || this == WALNUTS;
    }
  }

  /** The integrator. */
  public enum IntegratorKind {
    AUTO,
    LEAPFROG,
    GAUSSIAN_SPLIT,
    SUBSET_SPLIT,
    NESTED,
    SURROGATE;

    /** Whether it is built around the mode, and takes the Hessian there for its metric. */
    public boolean isSplit() {
      return this != AUTO && this != LEAPFROG;
    }

    public boolean usesSubsets() {
      return isSplit() && this != GAUSSIAN_SPLIT;
    }
  }

  /** The form of the metric. */
  public enum MetricKind {
    AUTO,
    UNIT,
    DIAGONAL,
    DENSE,
    LOW_RANK
  }

  /** Whether it is a Gaussian split with no kicks, whose proposals can be evaluated in batches. */
  public boolean isKickless() {
    return Objects.equals(steps, 0);
  }

  /** The draws that each chain keeps. */
  public int kept() {
    return keptAfter(warmup + draws);
  }

  /** The draws that a chain has kept after some iterations, warm-up included. */
  public int keptAfter(int iterations) {
    return iterations <= warmup ? 0 : (iterations - warmup - 1) / thin + 1;
  }

  /** By option name, as far as each applies. */
  public Map<String, Object> describe() {
    Map<String, Object> all =
        new TreeMap<>(
            Map.of(
                "integrator",
                Options.label(integrator),
                "chains",
                chains,
                "warmup",
                warmup,
                "draws",
                draws,
                "thin",
                thin,
                "sampler",
                Options.label(algorithm),
                "metric",
                Options.label(metric)));
    if (subsets > 0) {
      all.put("subsets", subsets);
    }
    Optional.ofNullable(steps).ifPresent(count -> all.put("steps", count));
    all.put(
        stepSize == null ? "target-accept" : "step-size",
        Objects.requireNonNullElse(stepSize, targetAccept));
    if (algorithm.buildsTree()) {
      all.put("max-depth", maxDepth);
    }
    all.putAll(variations.describe());
    if (!variations.scales().isEmpty()) {
      all.put("metric", "given");
    }
    return all;
  }

  public Settings withTuning(MetricKind newMetric, double newTargetAccept, int newMaxDepth) {
    return new Settings(
        chains,
        warmup,
        draws,
        thin,
        seed,
        algorithm,
        integrator,
        subsets,
        newMetric,
        steps,
        stepSize,
        newTargetAccept,
        newMaxDepth,
        variations);
  }

  public Settings withLengths(int newWarmup, int newDraws) {
    return withLengths(newWarmup, newDraws, thin);
  }

  public Settings withLengths(int newWarmup, int newDraws, int newThin) {
    return new Settings(
        chains,
        newWarmup,
        newDraws,
        newThin,
        seed,
        algorithm,
        integrator,
        subsets,
        metric,
        steps,
        stepSize,
        targetAccept,
        maxDepth,
        variations);
  }

  public void write(ByteWriter out) {
    out.integer(chains)
        .integer(warmup)
        .integer(draws)
        .integer(thin)
        .wide(seed)
        .text(algorithm.name())
        .text(integrator.name())
        .integer(subsets)
        .text(metric.name())
        .optional(steps, out::integer)
        .optional(stepSize, out::real)
        .real(targetAccept)
        .integer(maxDepth);
    variations.write(out);
  }

  public static Settings read(ByteReader in) {
    return new Settings(
        in.integer(),
        in.integer(),
        in.integer(),
        in.integer(),
        in.wide(),
        Algorithm.valueOf(in.text()),
        IntegratorKind.valueOf(in.text()),
        in.integer(),
        MetricKind.valueOf(in.text()),
        in.optional(in::integer),
        in.optional(in::real),
        in.real(),
        in.integer(),
        Variations.read(in));
  }
}
