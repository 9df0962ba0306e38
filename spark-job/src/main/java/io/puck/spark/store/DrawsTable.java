package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.DataTypes;

/** Draws as a table, whose rows are {@code chain}, {@code draw} and then the draws' own columns. */
public final class DrawsTable {
  /** The columns that place a draw. Both count from 1. */
  public static final List<String> INDEX = List.of("chain", "draw");

  private static final Set<String> INTEGERS =
      Set.of("chain", "draw", "treedepth__", "n_leapfrog__", "divergent__");

  private DrawsTable() {}

  public static Dataset<Row> toDataFrame(SparkSession spark, Draws draws) {
    List<String> names = names(draws);
    List<Row> rows = new ArrayList<>();
    forEachRow(
        draws,
        row -> {
          Object[] cells = new Object[row.length];
          Arrays.setAll(
              cells,
              j -> INTEGERS.contains(names.get(j)) ? (Object) (int) row[j] : (Object) row[j]);
          rows.add(RowFactory.create(cells));
        });
    return spark.createDataFrame(
        rows,
        DataTypes.createStructType(
            names.stream()
                .map(
                    name ->
                        DataTypes.createStructField(
                            name,
                            INTEGERS.contains(name) ? DataTypes.IntegerType : DataTypes.DoubleType,
                            true))
                .toList()));
  }

  static boolean isWhole(String name) {
    return INTEGERS.contains(name);
  }

  private static List<String> names(Draws draws) {
    return Stream.concat(INDEX.stream(), draws.names().stream()).toList();
  }

  private static void forEachRow(Draws draws, Consumer<double[]> sink) {
    double[] row = new double[INDEX.size() + draws.names().size()];
    for (int chain = 0; chain < draws.chains().size(); chain++) {
      double[][] columns = draws.chains().get(chain);
      for (int draw = 0; draw < draws.length(); draw++) {
        row[0] = chain + 1;
        row[1] = draw + 1;
        for (int j = 0; j < columns.length; j++) {
          row[INDEX.size() + j] = columns[j][draw];
        }
        sink.accept(row);
      }
    }
  }
}
