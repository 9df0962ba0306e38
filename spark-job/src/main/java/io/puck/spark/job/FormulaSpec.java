package io.puck.spark.job;

import io.puck.regression.Regression;
import io.puck.regression.design.Calibration;
import io.puck.regression.design.Coding;
import io.puck.regression.design.Counted;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.ShardedDesign;
import io.puck.regression.family.Family;
import io.puck.regression.formula.Formula;
import io.puck.regression.prior.PriorStatements;
import io.puck.table.Needs;
import io.puck.table.Shards;
import io.puck.table.Source;
import io.puck.table.Table;
import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;

/** A regression. */
public record FormulaSpec(String formula, Family family, List<String> priors, boolean priorOnly)
    implements ModelSpec {
  /** Beyond this, a pass takes longer than a Spark job takes to start. */
  private static final long TALL_BYTES = 128 << 20;

  /** Refuses what is wrong whatever the data. */
  public FormulaSpec {
    formula = Normalizer.normalize(formula, Normalizer.Form.NFC);
    Formula.checkSyntax(formula);
    priors = new PriorStatements(priors).canonical();
  }

  public FormulaSpec withFamily(String name) {
    return new FormulaSpec(formula, Family.parse(name), priors, priorOnly);
  }

  public FormulaSpec withPrior(String statement) {
    return new FormulaSpec(
        formula, family, Stream.concat(priors.stream(), Stream.of(statement)).toList(), priorOnly);
  }

  public FormulaSpec withPriorOnly() {
    return new FormulaSpec(formula, family, priors, true);
  }

  @Override
  public Map<String, String> identity() {
    String unspaced = formula.replaceAll("(`[^`]*`|\"[^\"]*\"|'[^']*')|\\s+", "$1");
    Map<String, String> identity =
        new HashMap<>(
            Map.of(
                "formula", unspaced, "family", family.label(), "prior", String.join("; ", priors)));
    if (priorOnly) {
      identity.put("prior-only", "true");
    }
    return identity;
  }

  @Override
  public String title() {
    return formula + ", " + family.label() + (priorOnly ? ", priors only" : "");
  }

  /** A dot leaves out the columns that only number the rows. */
  @Override
  public List<String> visible(Source source) {
    Set<String> rowNames = source.rowNames();
    return source.columns().stream()
        .filter(name -> !rowNames.contains(name) || Formula.mentions(formula, name))
        .toList();
  }

  @Override
  public Binding bind(Optional<List<String>> available, Configuration files) {
    List<String> columns = List.copyOf(ModelSpec.requireTable(available));
    return new Bound(
        this, columns, Calibration.needs(Formula.parse(formula, columns), family), null);
  }

  /**
   * @param whole for the fit of one group, the coding of all the groups' rows together
   */
  private record Bound(
      FormulaSpec spec, List<String> available, @Override Needs needs, @Nullable Coding whole)
      implements Binding {
    @Override
    public ForGroups forGroupsOf(Table table) {
      Coding coding = Coding.of(Formula.parse(spec.formula, available), spec.family, table);
      return new ForGroups(new Bound(spec, available, needs, coding), coding.notes());
    }

    @Override
    public Prepared prepare(Optional<Table> given, Preparation how) {
      Table table = given.orElseThrow();
      List<String> words = whole == null ? List.of() : whole.binaryWords();
      DesignPlan plan =
          new DesignPlan(Calibration.of(spec.formula, spec.family, available, table, words), true);
      PriorStatements statements = new PriorStatements(spec.priors, spec.priorOnly);
      Coding coding = Coding.of(plan.formula(), spec.family, table);
      long bytes = plan.bytesPerRow() * table.rows();
      // A run of format 1 must keep its layout in order to go on.
      Placement placement =
          how.sizing().place(bytes, bytes > TALL_BYTES && plan.groups().isEmpty() && !how.legacy());
      if (placement == Placement.BROADCAST) {
        return prepared(
            plan,
            table,
            coding,
            new Regression(plan, statements, table, how.shuffle(), how.legacy()),
            Optional.empty(),
            false);
      }
      ShardedDesign design = ShardedDesign.of(plan, table, Counted.of(plan, how.legacy()));
      try {
        Regression regression =
            new Regression(
                plan,
                statements,
                design,
                placement == Placement.SHARDS || how.legacy() ? 0 : TALL_BYTES / 2,
                how.legacy());
        return prepared(
            plan,
            table,
            coding,
            regression,
            Optional.of(design.shards()),
            placement == Placement.SHARDS_AT_FIRST && regression.usesShards());
      } catch (Exception e) {
        design.shards().close();
        throw e;
      }
    }

    private Prepared prepared(
        DesignPlan plan,
        Table table,
        Coding coding,
        Regression regression,
        Optional<Shards<?>> shards,
        boolean mayGather) {

      return new Prepared(
          regression.posterior(),
          regression.priors(),
          Stream.concat(coding.notes().stream(), regression.notes().stream()).toList(),
          Stream.concat(
                  whole == null ? Stream.empty() : coding.departuresFrom(whole).stream(),
                  regression.warnings().stream())
              .toList(),
          Optional.of(new Scorable(plan, regression.sample(), table.extents())),
          shards,
          mayGather ? Optional.of(regression::gathered) : Optional.empty());
    }
  }
}
