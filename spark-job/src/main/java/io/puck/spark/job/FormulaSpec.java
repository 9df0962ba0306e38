package io.puck.spark.job;

import io.puck.math.RandomStream;
import io.puck.regression.Regression;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Source;
import io.puck.table.Table;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A regression. */
public record FormulaSpec(String formula, Family family, List<String> priors) implements ModelSpec {
  /** Refuses what is wrong whatever the data. */
  public FormulaSpec {
    formula = Normalizer.normalize(formula, Normalizer.Form.NFC);
    Formula.checkSyntax(formula);
    priors = new PriorStatements(priors).canonical();
  }

  public FormulaSpec withFamily(String name) {
    return new FormulaSpec(formula, Family.parse(name), priors);
  }

  public FormulaSpec withPrior(String statement) {
    return new FormulaSpec(
        formula, family, Stream.concat(priors.stream(), Stream.of(statement)).toList());
  }

  @Override
  public Map<String, String> identity() {
    String unspaced = formula.replaceAll("(`[^`]*`)|\\s+", "$1");
    return Map.of(
        "formula", unspaced, "family", family.label(), "prior", String.join("; ", priors));
  }

  @Override
  public String title() {
    return formula + ", " + family.label();
  }

  @Override
  public Reading read(@Nullable Source given, Configuration files) {
    Source source = Reading.require(given);
    Table table = Calibration.read(source, Formula.parse(formula, source.columns()), family);
    return Reading.of(
        table, (requireBytes, shuffle) -> prepare(source.columns(), table, requireBytes, shuffle));
  }

  private Prepared prepare(
      List<String> available,
      Table table,
      LongConsumer requireBytes,
      @Nullable RandomStream shuffle) {
    DesignPlan plan = new DesignPlan(Calibration.of(formula, family, available, table), true);
    requireBytes.accept(plan.bytesPerRow() * table.rows());
    Regression regression = new Regression(plan, new PriorStatements(priors), table, shuffle);
    return new Prepared(
        regression.posterior(),
        regression.priors(),
        regression.notes(),
        regression.warnings(),
        Optional.of(new Scorable(plan, regression.sample())));
  }
}
