package io.puck.spark.score;

import static java.util.Objects.requireNonNull;

import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.regression.score.Scorer;
import io.puck.regression.score.WeightedSums;
import io.puck.spark.input.Parcel;
import io.puck.spark.input.Runs;
import io.puck.spark.input.SparkChunks;
import io.puck.spark.input.SparkSource;
import io.puck.spark.input.Spread;
import io.puck.spark.store.Run;
import io.puck.table.Census;
import io.puck.table.Chunk;
import io.puck.table.Slice;
import io.puck.table.Table;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.broadcast.Broadcast;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import scala.Tuple2;

/**
 * Averages, totals and lifts over a table's rows. The executors add the predictions up draw by
 * draw, and only then are the draws summarised, so that an interval allows for all that the rows
 * share.
 *
 * @param rows in the order of the cells. They rest on a shuffle that has been made
 */
public record Aggregation(StructType schema, JavaRDD<Row> rows, long count, List<String> warnings) {
  /** The most sums that one task brings together. */
  private static final int MOST_HELD = 1 << 21;

  /**
   * Some rows under one scenario.
   *
   * @param numbers of the rows, within the table
   */
  private record Stratified(
      @Override Chunk chunk, int scenario, int[] cells, double[] weights, long[] numbers)
      implements Posteriors.Load<Stratified> {
    @Override
    public Stratified select(int[] rows) {
      return new Stratified(
          chunk.select(rows),
          scenario,
          Slice.select(cells, rows),
          Slice.select(weights, rows),
          Arrays.stream(rows).mapToLong(row -> numbers[row]).toArray());
    }
  }

  public static Aggregation of(
      SparkSession spark, Run run, Query query, Aggregate aggregate, SparkSource source) {
    if (query.simulate() && aggregate instanceof Aggregate.Lift) {
      throw new BadInputException(
          "A lift is a change in the expected response, and cannot be simulated.");
    }
    Inputs inputs = Inputs.of(run, query);
    List<String> read =
        Stream.of(
                inputs.columns().stream()
                    .filter(
                        name ->
                            !(aggregate instanceof Aggregate.Lift lift
                                && lift.column().equals(name))),
                query.by().stream(),
                Stream.ofNullable(query.weights()))
            .flatMap(names -> names)
            .distinct()
            .toList();
    List<Scenario> scenarios =
        Scenario.of(aggregate, inputs, read, run.record().conventions(spark));
    Table.requireColumns(source.columns(), read);
    Posteriors posteriors = Posteriors.of(spark, run, inputs, query);
    CellAnswers answers =
        new CellAnswers(query, aggregate, inputs.categories(), posteriors.draws());
    StructType schema = answers.schema();
    Strata strata = Strata.of(query, read);
    try (SparkChunks chunks =
        source.read(
            read,
            Stream.concat(inputs.asText().stream(), query.by().stream())
                .collect(Collectors.toSet()))) {
      List<String> warnings =
          new ArrayList<>(
              Table.validate(
                  chunks,
                  chunk ->
                      strata
                          .fault(chunk)
                          .or(
                              () ->
                                  scenarios.stream()
                                      .flatMap(each -> each.fault(chunk, posteriors).stream())
                                      .findFirst())));
      warnings.addAll(source.warnings());
      if (Census.digest(chunks.census()).rows() == 0) {
        throw new BadInputException("The data has no rows.");
      }
      List<Strata.Cell> cells = strata.cells(chunks);
      Broadcast<byte[]> packed =
          JavaSparkContext.fromSparkContext(spark.sparkContext())
              .broadcast(Parcel.pack(cells.toArray(Strata.Cell[]::new)));
      long seed = run.seed();
      int each = Math.max(1, MOST_HELD / answers.width());
      JavaRDD<Row> rows =
          posteriors
              .route(stratify(chunks, strata, packed, scenarios))
              .mapPartitionsToPair(loads -> add(loads, posteriors, answers, seed))
              .reduceByKey(
                  new Runs(each, (cells.size() - 1) / each + 1),
                  (sum, more) -> {
                    Vectors.addScaled(sum, 1, more);
                    return sum;
                  })
              .mapPartitionsWithIndex(
                  (task, sums) -> {
                    Map<Long, double[]> byCell = new HashMap<>();
                    sums.forEachRemaining(sum -> byCell.put(sum._1(), sum._2()));
                    Strata.Cell[] all = (Strata.Cell[]) Parcel.unpack(packed.value());
                    return Spread.flatten(
                        IntStream.range(task * each, Math.min(all.length, (task + 1) * each))
                            .iterator(),
                        cell -> answers.rows(all[cell], byCell.get((long) cell)).iterator());
                  },
                  false);
      return new Aggregation(schema, rows, rows.count(), warnings);
    }
  }

  private static JavaRDD<Stratified> stratify(
      SparkChunks chunks, Strata strata, Broadcast<byte[]> packed, List<Scenario> scenarios) {
    List<Census> censuses = chunks.census();
    long[] starts = new long[censuses.size() + 1];
    for (int i = 0; i < censuses.size(); i++) {
      starts[i + 1] = starts[i] + censuses.get(i).rows();
    }
    // Each task has its own copy, and fills it.
    Map<List<String>, Integer> numbers = new HashMap<>();
    return chunks.flatMap(
        (chunk, position) -> {
          if (numbers.isEmpty()) {
            Arrays.stream((Strata.Cell[]) Parcel.unpack(packed.value()))
                .forEach(cell -> numbers.put(cell.labels(), numbers.size()));
          }
          int[] cells =
              strata.labels(chunk).stream()
                  .mapToInt(labels -> requireNonNull(numbers.get(labels)))
                  .toArray();
          double[] weights = strata.weights(chunk);
          long[] rows = LongStream.range(starts[position], starts[position + 1]).toArray();
          return IntStream.range(0, scenarios.size())
              .mapToObj(k -> new Stratified(scenarios.get(k).apply(chunk), k, cells, weights, rows))
              .toList();
        });
  }

  private static Iterator<Tuple2<Long, double[]>> add(
      Iterator<Stratified> loads, Posteriors posteriors, CellAnswers answers, long seed) {
    Function<Chunk, List<Posteriors.Share>> scoring = posteriors.newScoring();
    return Spread.flatten(
        loads,
        load ->
            Spread.flatten(
                scoring.apply(load.chunk).iterator(),
                share -> {
                  int[] places = share.places();
                  WeightedSums sums =
                      new WeightedSums(
                          share.scorer(),
                          share.rows(),
                          Slice.select(load.cells, places),
                          Slice.select(load.weights, places),
                          answers.query().simulate()
                              ? row -> Scorer.noise(seed, load.numbers[places[row]])
                              : null);
                  return Spread.flatten(
                      sums,
                      sum ->
                          List.of(
                                  new Tuple2<>(
                                      (long) sum.cell(),
                                      answers.pack(sum, load.scenario, share.categories())))
                              .iterator());
                }));
  }
}
