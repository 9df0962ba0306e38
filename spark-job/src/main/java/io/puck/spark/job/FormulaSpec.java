package io.puck.spark.job;

import io.puck.regression.Regression;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.ShardedDesign;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Needs;
import io.puck.table.Shards;
import io.puck.table.Table;
import java.text.Normalizer;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;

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
  public Binding bind(Optional<List<String>> available, Configuration files) {
    List<String> columns = List.copyOf(ModelSpec.requireTable(available));
    return new Bound(this, columns, Calibration.needs(Formula.parse(formula, columns), family));
  }

  private record Bound(FormulaSpec spec, List<String> available, @Override Needs needs)
      implements Binding {
    @Override
    public Prepared prepare(Optional<Table> given, Preparation how) {
      Table table = given.orElseThrow();
      DesignPlan plan =
          new DesignPlan(Calibration.of(spec.formula, spec.family, available, table), true);
      PriorStatements statements = new PriorStatements(spec.priors);
      if (!how.sizing().shards(plan.bytesPerRow() * table.rows())) {
        return prepared(
            plan, new Regression(plan, statements, table, how.shuffle()), Optional.empty());
      }
      ShardedDesign design = ShardedDesign.of(plan, table);
      try {
        return prepared(
            plan, new Regression(plan, statements, design), Optional.of(design.shards()));
      } catch (Exception e) {
        design.shards().close();
        throw e;
      }
    }

    private static Prepared prepared(
        DesignPlan plan, Regression regression, Optional<Shards<?>> shards) {
      return new Prepared(
          regression.posterior(),
          regression.priors(),
          regression.notes(),
          regression.warnings(),
          Optional.of(new Scorable(plan, regression.sample())),
          shards);
    }
  }
}
