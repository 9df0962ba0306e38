package io.puck.spark.score;

import io.puck.model.BadInputException;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.score.Scorer;
import io.puck.spark.input.Carried;
import io.puck.spark.input.DatasetSource;
import io.puck.spark.input.SparkSource;
import io.puck.spark.input.Spread;
import io.puck.spark.store.Run;
import io.puck.spark.store.TableOutput;
import io.puck.table.Census;
import io.puck.table.ChangedException;
import io.puck.table.Chunks;
import io.puck.table.Digest;
import io.puck.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/** Adds predictions to a table's rows. A partition holds only a small batch of them at a time. */
public final class Predictions {

  private final Run run;
  private final DesignPlan plan;

  public Predictions(Run run) {
    this.run = run;
    this.plan = new DesignPlan(Fitted.model(run), false);
  }

  /** The input's columns and then the new ones. Refuses an input that cannot be scored. */
  public StructType schema(StructType input) {
    Table.requireColumns(List.of(input.fieldNames()), plan.columns());
    return widen(input, Scorer.columns(plan.calibration()));
  }

  public static StructType widen(StructType input, List<String> added) {
    StructType schema = input;
    for (String name : added) {
      if (Arrays.stream(input.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
        throw new BadInputException(
            "The data have a column '" + name + "', and so would the predictions. Rename it.");
      }
      schema = schema.add(name, DataTypes.DoubleType, true);
    }
    return schema;
  }

  /** The rows are scored when they are used. */
  public Dataset<Row> of(Dataset<Row> data) {
    StructType schema = schema(data.schema());
    Carried rows =
        carry(new DatasetSource(data, run.record().conventions(data.sparkSession())), true);
    return data.sparkSession().createDataFrame(score(rows.spark(), rows.batches()), schema);
  }

  /**
   * Reads the predictors once without scoring them, so that a fault is named with its place; and
   * then writes the predictions, if the second pass finds the same rows. Returns any warnings.
   */
  public List<String> write(SparkSource source, TableOutput output) {
    Table.requireColumns(source.columns(), plan.columns());
    DesignPlan shipped = plan;
    List<String> warnings = new ArrayList<>();
    Digest first;
    try (Chunks chunks = source.read(plan.columns(), plan.textColumns())) {
      warnings.addAll(Table.validate(chunks, shipped::fault));
      warnings.addAll(source.warnings());
      first = Census.digest(chunks.census());
    }
    Carried rows = carry(source, !output.isCsv());
    // In the last stage of a job, Spark counts each partition once, however often it is tried.
    LongAccumulator count = rows.spark().sparkContext().longAccumulator();
    LongAccumulator hash = rows.spark().sparkContext().longAccumulator();
    JavaRDD<Carried.Batch> counted =
        rows.batches()
            .map(
                batch -> {
                  count.add(batch.chunk().rows());
                  hash.add(batch.chunk().digest().hash());
                  return batch;
                });
    output.write(
        rows.spark(),
        schema(rows.schema()),
        score(rows.spark(), counted),
        first.rows(),
        () -> {
          if (count.sum() != first.rows() || hash.sum() != first.hash()) {
            throw new ChangedException(
                "the rows that were scored were not those that were checked", first.fingerprint());
          }
        });
    return warnings;
  }

  private Carried carry(SparkSource source, boolean typed) {
    return source.carry(plan.columns(), plan.textColumns(), typed);
  }

  private JavaRDD<Row> score(SparkSession spark, JavaRDD<Carried.Batch> batches) {
    Fitted fitted = Fitted.of(spark, run, plan, Integer.MAX_VALUE);
    return batches.mapPartitions(
        each -> {
          Scorer scorer = fitted.newScorer();
          return Spread.flatten(each, batch -> score(fitted, scorer, batch));
        });
  }

  private static Iterator<Row> score(Fitted fitted, Scorer scorer, Carried.Batch batch) {
    int added = Scorer.columns(fitted.plan().calibration()).size();
    List<@Nullable Object[]> rows =
        batch.cells().stream().map(cells -> Arrays.copyOf(cells, cells.length + added)).toList();
    double[][] predicted = scorer.predict(fitted.rows(batch.chunk()));
    int[] complete = batch.chunk().completeRows();
    for (int i = 0; i < complete.length; i++) {
      double[] figures = predicted[i];
      @Nullable Object[] cells = rows.get(complete[i]);
      for (int k = 0; k < added; k++) {
        cells[cells.length - added + k] = Double.isNaN(figures[k]) ? null : figures[k];
      }
    }
    return rows.stream().map(RowFactory::create).iterator();
  }
}
