package io.puck.bench;

import io.puck.math.NormalTail;
import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.model.density.Target;
import io.puck.regression.Regression;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.likelihood.Link;
import io.puck.regression.prior.PriorStatements;
import io.puck.regression.smooth.Histogram;
import io.puck.regression.smooth.SmoothBasis;
import io.puck.regression.smooth.Splines;
import io.puck.table.Chunk;
import io.puck.table.ChunkBuilder;
import io.puck.table.Chunks;
import io.puck.table.Conventions;
import io.puck.table.Needs;
import io.puck.table.Origin;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A regression's parameters as drawn from its prior, and its posterior given data that are drawn
 * from those. Predictors have mean 0, so that the intercept is the centred one.
 */
record Simulation(Map<String, Double> truth, Target target) {
  private static final int TALL_ROWS = 50_000;

  /** Crossed group terms, one with a correlated slope. */
  static Simulation mixed(int seed) {
    int rows = 240;
    RandomStream random = RandomStream.of(seed, -9);
    double[] b = {random.normal(), random.normal()};
    double[] sd = {Math.abs(random.normal()), Math.abs(random.normal()), Math.abs(random.normal())};
    double cor = random.uniform(-1, 1);
    double[][] byG = new double[12][];
    for (int g = 0; g < byG.length; g++) {
      double shared = random.normal();
      byG[g] =
          new double[] {
            sd[0] * shared, sd[1] * (cor * shared + Math.sqrt(1 - cor * cor) * random.normal())
          };
    }
    double[] byH = DoubleStream.generate(() -> sd[2] * random.normal()).limit(5).toArray();
    return new Simulation(
        Map.of(
            "b_Intercept",
            b[0],
            "b_x",
            b[1],
            "sd_g__Intercept",
            sd[0],
            "sd_g__x",
            sd[1],
            "cor_g__Intercept__x",
            cor,
            "sd_h__Intercept",
            sd[2],
            "r_g[0,Intercept]",
            byG[0][0],
            "r_g[0,x]",
            byG[0][1],
            "r_h[0,Intercept]",
            byH[0]),
        target(
            "y ~ x + (1 + x | g) + (1 | h)",
            Family.of("bernoulli"),
            List.of(
                "Intercept ~ normal(0, 1)",
                "b ~ normal(0, 1)",
                "sd ~ normal(0, 1)",
                "cor ~ lkj(1)"),
            rows,
            i -> {
              double x = (i - (rows - 1) / 2.0) * 3 / rows;
              double[] own = byG[i % byG.length];
              double eta = b[0] + own[0] + (b[1] + own[1]) * x + byH[i % byH.length];
              return new double[] {
                random.uniform() < Special.sigmoid(eta) ? 1 : 0, x, i % byG.length, i % byH.length
              };
            }));
  }

  /**
   * Rare events, with a column that is set in only 25 rows. The seeds take the logit, the probit
   * and the Poisson in turn.
   */
  static Simulation tall(int seed) {
    RandomStream random = RandomStream.of(seed, -9);
    Family family =
        List.of(Family.of("bernoulli"), Family.parse("bernoulli(probit)"), Family.of("poisson"))
            .get(seed % 3);
    double centre = family.equals(Family.parse("bernoulli(probit)")) ? -2 : -4;
    double[] b = {centre + random.normal() / 4, random.normal() / 2, 2 * random.normal()};
    return new Simulation(
        Map.of("b_Intercept", b[0], "b_x", b[1], "b_rare", b[2]),
        target(
            "y ~ x + rare",
            family,
            List.of(
                "Intercept ~ normal(" + centre + ", 0.25)",
                "b_x ~ normal(0, 0.5)",
                "b_rare ~ normal(0, 2)"),
            TALL_ROWS,
            i -> {
              double x = (i - (TALL_ROWS - 1) / 2.0) * 3 / TALL_ROWS;
              double rare = (i % 2000 == 0 ? 1 : 0) - 1.0 / 2000;
              double eta = b[0] + b[1] * x + b[2] * rare;
              double chance =
                  family.link() == Link.LOGIT ? Special.sigmoid(eta) : NormalTail.cdf(eta);
              return new double[] {
                family.equals(Family.of("poisson"))
                    ? random.poisson(Math.exp(eta))
                    : random.uniform() < chance ? 1 : 0,
                x,
                rare
              };
            }));
  }

  /** Both the mean and the noise vary with x, and by group with a correlation. */
  static Simulation distributional(int seed) {
    int rows = 120;
    RandomStream random = RandomStream.of(seed, -9);
    double[] b = DoubleStream.generate(() -> random.normal() / 2).limit(4).toArray();
    double[] sd = {Math.abs(random.normal()), Math.abs(random.normal()) / 2};
    double cor = random.uniform(-1, 1);
    double[][] effects = new double[8][];
    for (int g = 0; g < effects.length; g++) {
      double shared = random.normal();
      effects[g] =
          new double[] {
            sd[0] * shared, sd[1] * (cor * shared + Math.sqrt(1 - cor * cor) * random.normal())
          };
    }
    return new Simulation(
        Map.of(
            "b_Intercept",
            b[0],
            "b_x",
            b[1],
            "b_sigma_Intercept",
            b[2],
            "b_sigma_x",
            b[3],
            "sd_g__Intercept",
            sd[0],
            "sd_g__sigma_Intercept",
            sd[1],
            "cor_g__Intercept__sigma_Intercept",
            cor,
            "r_g[0,Intercept]",
            effects[0][0],
            "r_g__sigma[0,Intercept]",
            effects[0][1]),
        target(
            "bf(y ~ x + (1 | i | g), sigma ~ x + (1 | i | g))",
            Family.GAUSSIAN,
            List.of(
                "Intercept ~ normal(0, 0.5)",
                "b ~ normal(0, 0.5)",
                "Intercept_sigma ~ normal(0, 0.5)",
                "b_sigma ~ normal(0, 0.5)",
                "sd ~ normal(0, 1)",
                "sd_sigma ~ normal(0, 0.5)"),
            rows,
            i -> {
              double x = (i - (rows - 1) / 2.0) * 3 / rows;
              double[] own = effects[i % effects.length];
              return new double[] {
                b[0] + own[0] + b[1] * x + Math.exp(b[2] + own[1] + b[3] * x) * random.normal(),
                x,
                i % effects.length
              };
            }));
  }

  /**
   * Weibull times, which are seen only between two limits, and in every third row only as an
   * interval.
   */
  static Simulation censored(int seed) {
    int rows = 100;
    RandomStream random = RandomStream.of(seed, -9);
    double[] b = {random.normal() / 2, random.normal() / 2};
    double shape = random.gamma(6) / 4;
    return new Simulation(
        Map.of("b_Intercept", b[0], "b_x", b[1], "shape", shape),
        target(
            "y | cens(c, e) ~ x",
            Family.of("weibull"),
            List.of("Intercept ~ normal(0, 0.5)", "b ~ normal(0, 0.5)", "shape ~ gamma(6, 4)"),
            rows,
            i -> {
              double x = (i - (rows - 1) / 2.0) * 3 / rows;
              double y =
                  Math.exp(b[0] + b[1] * x - Special.logGamma(1 + 1 / shape))
                      * Math.pow(random.gamma(1), 1 / shape);
              double start = Math.floor(4 * y) / 4;
              return y < 0.25
                  ? new double[] {0.25, -1, 0, x}
                  : y > 2
                      ? new double[] {2, 1, 0, x}
                      : i % 3 == 0
                          ? new double[] {start, 2, start + 0.25, x}
                          : new double[] {y, 0, 0, x};
            }));
  }

  static Simulation smooth(int seed) {
    double[] x = IntStream.range(0, 100).asDoubleStream().toArray();
    Splines basis =
        SmoothBasis.of(new Histogram(x, x, Arrays.stream(x).map(each -> 1).toArray()), 8, false);
    RandomStream random = RandomStream.of(seed, -9);
    double intercept = random.normal();
    double sigma = random.gamma(4) / 8;
    double sds = 2 * Math.abs(random.normal());
    double[] b =
        IntStream.range(0, 7).mapToDouble(k -> (k == 0 ? 1 : sds) * random.normal()).toArray();
    return new Simulation(
        Map.of(
            "b_Intercept",
            intercept,
            "sigma",
            sigma,
            "sds_sx_1",
            sds,
            "bs_sx_1",
            b[0],
            "s_sx_1[1]",
            b[1],
            "s_sx_1[6]",
            b[6]),
        target(
            "y ~ s(x, k = 8)",
            Family.GAUSSIAN,
            List.of(
                "Intercept ~ normal(0, 1)",
                "b ~ normal(0, 1)",
                "sds ~ normal(0, 2)",
                "sigma ~ gamma(4, 8)"),
            x.length,
            i ->
                new double[] {
                  intercept
                      + IntStream.range(0, b.length)
                          .mapToDouble(k -> b[k] * basis.at(k, x[i]))
                          .sum()
                      + sigma * random.normal(),
                  x[i]
                }));
  }

  /** A row has its cells in the order in which the formula names their columns. */
  private static Target target(
      String formula, Family family, List<String> priors, int count, IntFunction<double[]> row) {
    List<String> columns = Formula.parse(formula, List.of(formula.split("[^a-z]+"))).columns();
    ChunkBuilder rows = new ChunkBuilder(columns, Set.of(), Conventions.DEFAULT);
    List<Chunk> chunks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      double[] cells = row.apply(i);
      for (int j = 0; j < cells.length; j++) {
        rows.number(j, cells[j]);
      }
      rows.endRow(-1);
      if (rows.isFull() || i == count - 1) {
        chunks.add(rows.build(Origin.QUERY));
      }
    }
    Source source =
        new Source() {
          @Override
          public List<String> columns() {
            return columns;
          }

          @Override
          public Chunks read(List<String> wanted, Set<String> asText) {
            return Chunks.inMemory(chunks);
          }
        };
    try (Table table =
        Table.read(
            source, new Needs(columns, Set.of(), Formula.parse(formula, columns).labelColumns()))) {
      DesignPlan plan = new DesignPlan(Calibration.of(formula, family, columns, table), true);
      return new Regression(plan, new PriorStatements(priors), table, null, false)
          .posterior()
          .newTarget();
    }
  }
}
