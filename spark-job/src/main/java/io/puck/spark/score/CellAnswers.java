package io.puck.spark.score;

import io.puck.diagnostics.Quantiles;
import io.puck.math.Vectors;
import io.puck.model.BadInputException;
import io.puck.regression.score.WeightedSums;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Makes the rows of an answer from each cell's sums. Those are in one array: by draw, within each
 * category, within one or two series. A second series is of a lift's second scenario, or of new
 * observations.
 */
record CellAnswers(Query query, Aggregate aggregate, List<String> categories, int draws)
    implements Serializable {
  private boolean isLift() {
    return aggregate instanceof Aggregate.Lift;
  }

  private int outcomes() {
    return Math.max(1, categories.size());
  }

  int width() {
    return (isLift() || query.simulate() ? 2 : 1) * outcomes() * draws;
  }

  private int start(int series, int outcome) {
    return (series * outcomes() + outcome) * draws;
  }

  /** {@code places} are those of the sum's categories among all. */
  double[] pack(WeightedSums.Sum sum, int scenario, int[] places) {
    double[] packed = new double[width()];
    for (int k = 0; k < sum.expected().length; k++) {
      int outcome = places.length == 0 ? 0 : places[k];
      System.arraycopy(sum.expected()[k], 0, packed, start(scenario, outcome), draws);
      if (query.simulate()) {
        System.arraycopy(sum.simulated()[k], 0, packed, start(1, outcome), draws);
      }
    }
    return packed;
  }

  private List<String> figures() {
    List<String> names = new ArrayList<>(isLift() ? List.of("mean_from", "mean_to") : List.of());
    names.addAll(query.asDraws() ? List.of("mean") : query.quantiles().columns());
    if (query.simulate()) {
      names.addAll(
          query.asDraws()
              ? List.of("pred")
              : Stream.concat(Stream.of("pred_sd"), query.quantiles().names("pred_").stream())
                  .toList());
    }
    if (isLift() && !query.asDraws()) {
      names.add("p_positive");
    }
    return names;
  }

  StructType schema() {
    StructType own =
        categories.isEmpty()
            ? new StructType()
            : new StructType().add("category", DataTypes.StringType, false);
    own = own.add("rows", DataTypes.LongType, false);
    own = query.asDraws() ? own.add("draw", DataTypes.IntegerType, false) : own;
    for (String name : figures()) {
      own = own.add(name, DataTypes.DoubleType, true);
    }
    StructType schema = new StructType();
    for (String name : query.by()) {
      if (Arrays.stream(own.fieldNames()).anyMatch(name::equalsIgnoreCase)) {
        throw new BadInputException(
            "--by " + name + ": the answer has a column of that name already. Rename it.");
      }
      schema = schema.add(name, DataTypes.StringType, true);
    }
    for (StructField field : own.fields()) {
      schema = schema.add(field);
    }
    return schema;
  }

  /** A cell whose weights are all 0 has no sums. Its total is 0, and it has no average. */
  List<Row> rows(Strata.Cell cell, double @Nullable [] given) {
    double[] sums = given == null ? new double[width()] : given;
    if (!Vectors.isFinite(sums)) {
      throw new BadInputException(
          "Under some draws, a row's expected response is infinite or is not known for this family,"
              + " so the rows cannot be added up.");
    }
    double divisor = aggregate instanceof Aggregate.Total ? 1 : cell.weight();
    List<Row> rows = new ArrayList<>();
    for (int k = 0; k < outcomes(); k++) {
      int outcome = k;
      double[][] series =
          IntStream.range(0, width() / outcomes() / draws)
              .mapToObj(
                  j ->
                      Arrays.stream(sums, start(j, outcome), start(j, outcome) + draws)
                          .map(sum -> sum / divisor)
                          .toArray())
              .toArray(double[][]::new);
      List<@Nullable Object> lead = new ArrayList<>();
      cell.labels().forEach(label -> lead.add(label.isEmpty() ? null : label));
      if (!categories.isEmpty()) {
        lead.add(categories.get(k));
      }
      lead.add(cell.rows());
      if (query.asDraws()) {
        for (int s = 0; s < draws; s++) {
          rows.add(row(Stream.concat(lead.stream(), Stream.of(s + 1)), draw(series, s)));
        }
      } else {
        rows.add(
            row(
                lead.stream(),
                divisor == 0
                    ? figures().stream().mapToDouble(name -> Double.NaN)
                    : summary(series)));
      }
    }
    return rows;
  }

  private DoubleStream draw(double[][] series, int s) {
    return DoubleStream.concat(
        Arrays.stream(series).mapToDouble(each -> each[s]),
        isLift() ? DoubleStream.of(series[1][s] - series[0][s]) : DoubleStream.empty());
  }

  private DoubleStream summary(double[][] series) {
    Quantiles quantiles = query.quantiles();
    if (!isLift()) {
      return DoubleStream.concat(
          Arrays.stream(quantiles.summarise(series[0])),
          query.simulate()
              ? Arrays.stream(quantiles.summarise(series[1])).skip(1)
              : DoubleStream.empty());
    }
    double[] change = series[1].clone();
    Vectors.addScaled(change, -1, series[0]);
    return Stream.of(
            Arrays.stream(series).mapToDouble(each -> Arrays.stream(each).sum() / draws),
            Arrays.stream(quantiles.summarise(change)),
            DoubleStream.of(
                (double) Arrays.stream(change).filter(each -> each > 0).count() / draws))
        .flatMapToDouble(each -> each);
  }

  /** NaN becomes null. */
  static Row row(Stream<?> lead, DoubleStream figures) {
    return RowFactory.create(
        Stream.concat(lead, figures.mapToObj(value -> Double.isNaN(value) ? null : value))
            .toArray());
  }
}
