package io.puck.regression;

import io.puck.math.RandomStream;
import io.puck.math.Special;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.CsvText;
import io.puck.table.Table;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Builds regressions over CSV text. */
public final class Regressions {
  private Regressions() {}

  public static Regression of(CsvText data, String formula, String family, String... priors) {
    return build(data, formula, family, null, false, priors);
  }

  /** As a run of format 1 goes on: with each group term standardised apart, and nothing centred. */
  static Regression legacy(CsvText data, String formula, String family, String... priors) {
    return build(data, formula, family, null, true, priors);
  }

  /** With every row kept, in random order. */
  public static Regression shuffled(CsvText data, String formula, String family, String... priors) {
    return build(data, formula, family, RandomStream.of(1, -1), false, priors);
  }

  private static Regression build(
      CsvText data,
      String formula,
      String family,
      RandomStream shuffle,
      boolean legacy,
      String... priors) {
    Family parsed = Family.parse(family);
    try (Table table =
        Table.read(data, Calibration.needs(Formula.parse(formula, data.columns()), parsed))) {
      return new Regression(
          new DesignPlan(Calibration.of(formula, parsed, data.columns(), table), true),
          new PriorStatements(List.of(priors)),
          table,
          shuffle,
          legacy);
    }
  }

  /** Rows with a response for each family: r real, p positive, b binary, and k of n counts. */
  public static CsvText simulated(int rows) {
    RandomStream random = RandomStream.of(4, 1);
    return CsvText.of(
        "x,z,f,g,w,n,r,p,b,k",
        rows,
        i -> {
          double x = random.normal();
          int n = 1 + random.below(i % 50 == 0 ? 500 : 6);
          return Stream.of(
                  100 + x,
                  0.5 + random.uniform(),
                  "abc".charAt(random.below(3)),
                  "uv".charAt(random.below(2)),
                  2 * random.uniform(),
                  n,
                  x + random.normal(),
                  Math.exp(x + random.normal()),
                  random.uniform() < Special.sigmoid(x) ? 1 : 0,
                  random.below(n + 1))
              .map(String::valueOf)
              .collect(Collectors.joining(","));
        });
  }
}
