package io.puck.spark.score;

import io.puck.model.BadInputException;
import io.puck.regression.Scorer;
import io.puck.regression.design.DesignPlan;
import io.puck.regression.design.Rows;
import io.puck.spark.input.DatasetSource;
import io.puck.spark.store.Run;
import io.puck.table.Chunk;
import io.puck.table.ChunkBuilder;
import io.puck.table.Chunks;
import io.puck.table.Origin;
import io.puck.table.Source;
import io.puck.table.Table;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** Adds predictions to a table's rows. A partition holds only a small batch of them at a time. */
public final class Predictions {
  private static final int BATCH = 1024;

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

  /** Reads the predictors once without scoring them, so that a fault is named with its place. */
  public void check(Source source) {
    Table.requireColumns(source.columns(), plan.columns());
    DesignPlan shipped = plan;
    try (Chunks chunks = source.read(plan.columns(), plan.textColumns())) {
      Table.validate(chunks, shipped::fault);
    }
  }

  public Dataset<Row> of(Dataset<Row> data) {
    StructType schema = schema(data.schema());
    Fitted fitted = Fitted.of(data.sparkSession(), run, plan, Integer.MAX_VALUE);
    int width = data.columns().length;
    JavaRDD<Row> rows =
        new DatasetSource(data, false)
            .select(plan.columns(), plan.textColumns(), true)
            .toJavaRDD()
            .mapPartitions(each -> new Scored(each, fitted, width));
    return data.sparkSession().createDataFrame(rows, schema);
  }

  /**
   * Each row comes with its {@code width} own cells, and then the predictors as numbers or text.
   */
  private static final class Scored implements Iterator<Row> {
    private final Iterator<Row> rows;
    private final Fitted fitted;
    private final int width;
    private final Scorer scorer;
    private final ChunkBuilder builder;
    private final Deque<Row> ready = new ArrayDeque<>();

    Scored(Iterator<Row> rows, Fitted fitted, int width) {
      this.rows = rows;
      this.fitted = fitted;
      this.width = width;
      this.scorer = fitted.newScorer();
      this.builder = new ChunkBuilder(fitted.plan().columns(), fitted.plan().textColumns());
    }

    @Override
    public boolean hasNext() {
      return !ready.isEmpty() || rows.hasNext();
    }

    @Override
    public Row next() {
      if (ready.isEmpty()) {
        scoreBatch();
      }
      return ready.pop();
    }

    private void scoreBatch() {
      int added = Scorer.columns(fitted.plan().calibration()).size();
      List<Object[]> batch = new ArrayList<>();
      while (rows.hasNext() && batch.size() < BATCH && !builder.isFull()) {
        Row row = rows.next();
        Object[] cells = new Object[width + added];
        IntStream.range(0, width).forEach(j -> cells[j] = row.get(j));
        batch.add(cells);
        for (int j = 0; j < row.size() - width; j++) {
          if (row.get(width + j) instanceof String text) {
            builder.text(j, text);
          } else {
            builder.number(j, row.isNullAt(width + j) ? Double.NaN : row.getDouble(width + j));
          }
        }
        builder.endRow(-1);
      }
      Chunk chunk = builder.build(Origin.QUERY);
      Rows design = fitted.rows(chunk);
      int[] complete = chunk.completeRows();
      for (int i = 0; i < complete.length; i++) {
        double[] figures = scorer.predict(design, i);
        for (int k = 0; k < added; k++) {
          batch.get(complete[i])[width + k] = Double.isNaN(figures[k]) ? null : figures[k];
        }
      }
      batch.forEach(cells -> ready.add(RowFactory.create(cells)));
    }
  }
}
