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

  /** A row has its cells in the order in which the formula names their columns. */
  private static Target target(
      String formula, Family family, List<String> priors, int count, IntFunction<double[]> row) {
    List<String> columns = Arrays.stream(formula.split("[^a-z]+")).distinct().toList();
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
