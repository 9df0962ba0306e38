package io.puck.bench;

import static io.puck.sampler.options.SamplerOptions.CHAINS;
import static io.puck.sampler.options.SamplerOptions.DRAWS;

import io.puck.math.Incomplete;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.model.density.Target;
import io.puck.regression.Regression;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.family.Family;
import io.puck.regression.prior.PriorStatements;
import io.puck.sampler.chain.Chain;
import io.puck.sampler.chain.ChainResult;
import io.puck.sampler.chain.Plan;
import io.puck.sampler.options.Options;
import io.puck.sampler.options.SamplerOptions;
import io.puck.sampler.planning.Planner;
import io.puck.table.Chunk;
import io.puck.table.ChunkBuilder;
import io.puck.table.Chunks;
import io.puck.table.Conventions;
import io.puck.table.Needs;
import io.puck.table.Origin;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Simulation-based calibration of a logistic mixed model (Talts et al., 2018). Parameters come from
 * the prior and data from those; each parameter's rank among its posterior draws must then be
 * uniform.
 */
public final class Calibrate {
  private static final String FORMULA = "y ~ x + (1 + x | g) + (1 | h)";
  private static final List<String> PRIORS =
      List.of("Intercept ~ normal(0, 1)", "b ~ normal(0, 1)", "sd ~ normal(0, 1)", "cor ~ lkj(1)");
  private static final List<String> VARIABLES =
      List.of(
          "b_Intercept",
          "b_x",
          "sd_g__Intercept",
          "sd_g__x",
          "cor_g__Intercept__x",
          "sd_h__Intercept",
          "r_g[0,Intercept]",
          "r_g[0,x]",
          "r_h[0,Intercept]");
  private static final int ROWS = 240;
  private static final int LEVELS = 12;
  private static final int CROSSED = 5;
  private static final int BINS = 10;
  private static final int KEPT = 99;
  private static final int THIN = 10;

  /** Over all the variables. */
  private static final double FALSE_ALARMS = 0.01;

  private Calibrate() {}

  /** Takes the number of simulations. Exits 1 if any variable's ranks are not uniform. */
  public static void main(String[] arguments) {
    int count = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 1000;
    List<int[]> ranks = IntStream.range(0, count).parallel().mapToObj(Calibrate::ranks).toList();
    boolean uniform = true;
    for (int k = 0; k < VARIABLES.size(); k++) {
      int[] bins = new int[BINS];
      for (int[] each : ranks) {
        bins[each[k] * BINS / (KEPT + 1)]++;
      }
      double expected = (double) count / BINS;
      double chiSquare =
          Arrays.stream(bins)
              .mapToDouble(bin -> (bin - expected) * (bin - expected) / expected)
              .sum();
      double p = Math.exp(Incomplete.logGamma((BINS - 1) / 2.0, chiSquare / 2, true, false));
      System.out.printf(
          Locale.ROOT, "%-22s p %.3f %s%n", VARIABLES.get(k), p, Arrays.toString(bins));
      uniform &= p > FALSE_ALARMS / VARIABLES.size();
    }
    System.out.println(
        ranks.stream().mapToInt(each -> each[VARIABLES.size()]).sum()
            + " of "
            + count * KEPT * THIN
            + " transitions diverged.");
    System.exit(uniform ? 0 : 1);
  }

  /** The ranks, and then the number of divergences. */
  private static int[] ranks(int seed) {
    RandomStream random = RandomStream.of(seed, -9);
    double[] b = {random.normal(), random.normal()};
    double[] sd = {Math.abs(random.normal()), Math.abs(random.normal()), Math.abs(random.normal())};
    double cor = random.uniform(-1, 1);
    double[][] byG = new double[LEVELS][];
    for (int g = 0; g < LEVELS; g++) {
      double shared = random.normal();
      byG[g] =
          new double[] {
            sd[0] * shared, sd[1] * (cor * shared + Math.sqrt(1 - cor * cor) * random.normal())
          };
    }
    double[] byH = DoubleStream.generate(() -> sd[2] * random.normal()).limit(CROSSED).toArray();
    ChunkBuilder rows =
        new ChunkBuilder(List.of("y", "x", "g", "h"), Set.of(), Conventions.DEFAULT);
    for (int i = 0; i < ROWS; i++) {
      // The predictor has mean 0, so that the intercept is the centred one.
      double x = (i - (ROWS - 1) / 2.0) * 3 / ROWS;
      double[] own = byG[i % LEVELS];
      double eta = b[0] + own[0] + (b[1] + own[1]) * x + byH[i % CROSSED];
      double[] cells = {
        random.uniform() < Special.sigmoid(eta) ? 1 : 0, x, i % LEVELS, i % CROSSED
      };
      IntStream.range(0, cells.length).forEach(j -> rows.number(j, cells[j]));
      rows.endRow(-1);
    }
    Target target = target(rows.build(Origin.QUERY));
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
    double[] truth = {b[0], b[1], sd[0], sd[1], cor, sd[2], byG[0][0], byG[0][1], byH[0]};
    IntUnaryOperator rank =
        k ->
            (int)
                Arrays.stream(
                        result
                            .columns()[
                            Chain.STATISTICS.size()
                                + target.outputNames().indexOf(VARIABLES.get(k))])
                    .filter(draw -> draw < truth[k])
                    .count();
    return IntStream.concat(
            IntStream.range(0, truth.length).map(rank), IntStream.of(result.tally().divergences()))
        .toArray();
  }

  private static Target target(Chunk chunk) {
    Source source =
        new Source() {
          @Override
          public List<String> columns() {
            return List.of("y", "x", "g", "h");
          }

          @Override
          public Chunks read(List<String> columns, Set<String> asText) {
            return Chunks.inMemory(List.of(chunk));
          }
        };
    try (Table table =
        Table.read(source, new Needs(source.columns(), Set.of(), Set.of("g", "h")))) {
      DesignPlan plan =
          new DesignPlan(Calibration.of(FORMULA, Family.BERNOULLI, source.columns(), table), true);
      return new Regression(plan, new PriorStatements(PRIORS), table, null, false)
          .posterior()
          .newTarget();
    }
  }
}
