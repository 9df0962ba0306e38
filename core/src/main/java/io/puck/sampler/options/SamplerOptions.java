package io.puck.sampler.options;

import io.puck.model.BadInputException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Every option that says how to sample. */
public final class SamplerOptions {
  public static final int MOST_ITERATIONS = 100_000_000;
  private static final int WIDEST_WINDOW = 10_000;

  public static final Option<Integer> CHAINS =
      Option.count("chains", "N", "Chains, each a Spark task (default 4).", 1, 10_000).standard(4);
  public static final Option<Integer> WARMUP =
      Option.count(
          "warmup",
          "N",
          "Tuning iterations for each chain (default 500; for a split 40).",
          0,
          MOST_ITERATIONS);
  public static final Option<Integer> DRAWS =
      Option.count(
              "draws",
              "N",
              "Iterations after warm-up for each chain (default 1000).",
              1,
              MOST_ITERATIONS)
          .standard(1000);
  public static final Option<Integer> THIN =
      Option.count("thin", "N", "Keep one draw in every N (default 1).", 1, MOST_ITERATIONS)
          .standard(1);
  public static final Option<Long> SEED =
      Option.of(
          "seed",
          "N",
          "Fixes the draws (default: random, and recorded).",
          Option.Syntax.LONG,
          Long::valueOf);
  public static final Option<Settings.Algorithm> SAMPLER =
      Option.choice(
          "sampler",
          "auto (default), nuts, walnuts, hmc, langevin or random-walk.",
          Settings.Algorithm.values());
  public static final Option<Settings.IntegratorKind> INTEGRATOR =
      Option.choice(
          "integrator",
          "auto (default), leapfrog, gaussian-split, subset-split, nested or surrogate.",
          Settings.IntegratorKind.values());
  public static final Option<Integer> SUBSETS =
      Option.count(
          "subsets",
          "M",
          "Random subsets of the rows, for the last three integrators (default up to 16).",
          2,
          4096);
  public static final Option<Settings.MetricKind> METRIC =
      Option.choice(
          "metric",
          "auto (default), unit, diagonal, dense or low-rank.",
          Settings.MetricKind.values());
  public static final Option<Integer> STEPS =
      Option.count("steps", "L", "Steps in each trajectory of --sampler hmc.", 1, 1_000_000);
  public static final Option<Double> STEP_SIZE =
      Option.real("step-size", "E", "Fix the step size, which is otherwise tuned.")
          .requiring(size -> size > 0 && Double.isFinite(size), "a number above 0");
  public static final Option<Double> TARGET_ACCEPT =
      Option.real(
              "target-accept",
              "P",
              "The acceptance to tune for (default 0.8; hmc 0.65; a split 0.9).")
          .requiring(chance -> chance > 0 && chance < 1, "above 0 and below 1");
  public static final Option<Integer> MAX_DEPTH =
      Option.count(
          "max-depth", "D", "The most doublings of a NUTS trajectory (default 10).", 1, 20);
  public static final Option<Double> PERSISTENCE =
      Option.real(
              "persistence",
              "A",
              "The share of the momentum that hmc or langevin keeps (default 0).")
          .requiring(share -> share >= 0 && share < 1, "at least 0 and below 1")
          .standard(0.0);
  public static final Option<Integer> WINDOW =
      Option.count("window", "W", "Accept by windows of W states.", 1, WIDEST_WINDOW).standard(1);
  public static final Option<List<Double>> WINDOW_WEIGHTS =
      Option.of(
              "window-weights",
              "X",
              "The weights of a window's states, from its outer end inwards.",
              Option.Syntax.REALS,
              text -> Stream.of(text.split(",", -1)).map(Double::valueOf).toList())
          .checking(SamplerOptions::checkWeights)
          .standard(List.of());
  public static final Option<Double> TEMPERING =
      Option.real(
              "tempering",
              "A",
              "Heat each trajectory by this factor a step, and cool it again. Needs --steps.")
          .requiring(factor -> factor >= 1 && Double.isFinite(factor), "at least 1")
          .standard(1.0);
  public static final Option<Variations.Pick> TEMPERING_PICK =
      Option.choice(
          "tempering-pick",
          "end (default), or along for modes of unequal width.",
          Variations.Pick.values());
  public static final Option<Variations.Cut> SHORT_CUT =
      Option.of(
              "short-cut",
              "NAME",
              "Vary the step size widely, and reverse (default) or reject at a bad step.",
              Option.Syntax.OPTIONAL_TEXT,
              // A job file may say so as it would for any other flag.
              word ->
                  Option.choose(
                      "short-cut",
                      Map.of("true", "reverse", "false", "none").getOrDefault(word, word),
                      Variations.Cut.values()))
          .standard(Variations.Cut.NONE);
  public static final Option<Variations.Bounds> BOUNDS =
      Option.choice("bounds", "transform (default) or reflect.", Variations.Bounds.values());
  public static final Option<Map<String, Double>> SCALE =
      Option.of(
              "scale",
              "NAME=S",
              "A parameter's step size, relative to --step-size. May be repeated.",
              Option.Syntax.NAMED_REALS,
              SamplerOptions::scale)
          .checking(scales -> scales.forEach(SamplerOptions::checkScale))
          .merging(SamplerOptions::both)
          .standard(Map.of());

  /** In the order of the help. */
  public static final List<Option<?>> ALL =
      List.of(
          CHAINS,
          WARMUP,
          DRAWS,
          THIN,
          SEED,
          SAMPLER,
          INTEGRATOR,
          SUBSETS,
          METRIC,
          STEPS,
          STEP_SIZE,
          TARGET_ACCEPT,
          MAX_DEPTH,
          PERSISTENCE,
          WINDOW,
          WINDOW_WEIGHTS,
          TEMPERING,
          TEMPERING_PICK,
          SHORT_CUT,
          BOUNDS,
          SCALE);

  private SamplerOptions() {}

  private static void checkWeights(List<Double> weights) {
    if (weights.size() > WIDEST_WINDOW
        || !weights.stream().allMatch(weight -> weight > 0 && weight < 1e100)) {
      throw new BadInputException("--window-weights must be at most 10,000 numbers above 0.");
    }
  }

  private static Map<String, Double> scale(String text) {
    int sign = text.lastIndexOf('=');
    return Map.of(
        text.substring(0, Math.max(0, sign)),
        Double.valueOf(sign < 0 ? "" : text.substring(sign + 1)));
  }

  private static void checkScale(String parameter, double scale) {
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new BadInputException(
          "--scale of '" + parameter + "' is " + scale + ", but must be a number above 0.");
    }
  }

  private static Map<String, Double> both(Map<String, Double> earlier, Map<String, Double> later) {
    Map<String, Double> all = new TreeMap<>(earlier);
    all.putAll(later);
    return all;
  }
}
