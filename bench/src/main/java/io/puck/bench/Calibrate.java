package io.puck.bench;

import static io.puck.sampler.options.SamplerOptions.CHAINS;
import static io.puck.sampler.options.SamplerOptions.DRAWS;
import static java.util.Objects.requireNonNull;

import io.puck.math.Incomplete;
import io.puck.model.density.Target;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.ChainResult;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.sampler.planning.Planner;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Simulation-based calibration (Talts et al., 2018). Parameters come from the prior and data from
 * those; each parameter's rank among its posterior draws must then be uniform.
 */
public final class Calibrate {
  private static final int BINS = 10;
  private static final int KEPT = 99;
  private static final int THIN = 10;

  /** Over all the variables. */
  private static final double FALSE_ALARMS = 0.01;

  private record Result(Map<String, Integer> ranks, int divergences, boolean subsampled) {}

  private Calibrate() {}

  /**
   * Takes the name of a kind of {@link Simulation}, and the number of simulations. Exits 1 if any
   * variable's ranks are not uniform.
   */
  public static void main(String[] arguments) {
    IntFunction<Simulation> kind =
        switch (arguments[0]) {
          case "mixed" -> Simulation::mixed;
          case "distributional" -> Simulation::distributional;
          case "censored" -> Simulation::censored;
          case "smooth" -> Simulation::smooth;
          case "tall" -> Simulation::tall;
          default -> throw new IllegalArgumentException("No such simulation: " + arguments[0]);
        };
    int count = arguments.length > 1 ? Integer.parseInt(arguments[1]) : 1000;
    List<Result> results =
        IntStream.range(0, count).parallel().mapToObj(seed -> fit(kind.apply(seed), seed)).toList();
    Set<String> variables = results.get(0).ranks.keySet();
    boolean uniform = true;
    for (String variable : variables) {
      int[] bins = new int[BINS];
      results.forEach(each -> bins[requireNonNull(each.ranks.get(variable)) * BINS / (KEPT + 1)]++);
      double expected = (double) count / BINS;
      double chiSquare =
          Arrays.stream(bins)
              .mapToDouble(bin -> (bin - expected) * (bin - expected) / expected)
              .sum();
      double p = Math.exp(Incomplete.logGamma((BINS - 1) / 2.0, chiSquare / 2, true, false));
      System.out.printf(Locale.ROOT, "%-22s p %.3f %s%n", variable, p, Arrays.toString(bins));
      uniform &= p > FALSE_ALARMS / variables.size();
    }

    System.out.printf(
        Locale.ROOT,
        "%d of %d transitions diverged, and %d fits were subsampled.%n",
        results.stream().mapToInt(Result::divergences).sum(),
        count * KEPT * THIN,
        results.stream().filter(Result::subsampled).count());
    System.exit(uniform ? 0 : 1);
  }

  private static Result fit(Simulation simulation, int seed) {
    Target target = simulation.target();
    Plan plan =
        Planner.choose(
                target,
                Options.DEFAULT
                    .with(CHAINS, 1)
                    .with(DRAWS, KEPT * THIN)
                    .with(SamplerOptions.THIN, THIN),
                seed)
            .plan();
    ChainResult result = Chain.start(target, plan, 1).run();
    Map<String, Integer> ranks = new TreeMap<>();
    simulation
        .truth()
        .forEach(
            (name, truth) ->
                ranks.put(
                    name,
                    (int)
                        Arrays.stream(
                                result
                                    .columns()[
                                    Chain.STATISTICS.size() + target.outputNames().indexOf(name)])
                            .filter(draw -> draw < truth)
                            .count()));
    return new Result(ranks, result.tally().divergences(), plan.isSubsampled());
  }
}
