package io.puck.spark.input;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.puck.spark.LocalSpark;
import io.puck.table.Chunk;
import io.puck.table.ColumnData;
import io.puck.table.Conventions;
import io.puck.table.Needs;
import io.puck.table.Shards;
import io.puck.table.Slice;
import io.puck.table.Source;
import io.puck.table.Table;
import io.puck.table.text.CsvOptions;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructType;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A pass that does not find the rows of the first is never used. */
class RereadingTest {
  private static final List<String> COLUMNS = List.of("x");
  private static final AtomicInteger SHIFT = new AtomicInteger();

  private final SparkSession spark = LocalSpark.session();

  /** The numbers below 100, in an order that depends on when they are read. */
  private Table rotating() {
    Dataset<Row> rows =
        spark.createDataFrame(
            Jobs.numbered(spark.sparkContext(), 100)
                .coalesce(4)
                .map(i -> RowFactory.create((i + SHIFT.get()) % 100)),
            StructType.fromDDL("x int"));
    return Table.read(new DatasetSource(rows, Conventions.DEFAULT), Needs.of(COLUMNS));
  }

  /** Drops the cached blocks, as the loss of their executor would. */
  private void lose() {
    SHIFT.incrementAndGet();
    JavaSparkContext.fromSparkContext(spark.sparkContext())
        .getPersistentRDDs()
        .keySet()
        .forEach(id -> spark.sparkContext().env().blockManager().removeRdd(id));
  }

  static Stream<Consumer<Table>> passes() {
    return Stream.of(
        ColumnData::gather,
        table -> table.map(Chunk::rows),
        table -> table.reduce(Chunk::rows, Integer::sum),
        table -> table.check(chunk -> new Slice(chunk.rows(), new double[0][], new int[0][], null)),
        table -> {
          try (Shards<int[]> shards =
              table.shard(SparkShardsTest::ids, 30, new SparkShardsTest.Numbers())) {
            shards.extract((shard, index) -> shard);
          }
        });
  }

  @ParameterizedTest
  @MethodSource("passes")
  void everyKindOfPassIsCheckedAndTheWorkStartsAgain(Consumer<Table> pass) {
    List<String> said = new ArrayList<>();
    double sum =
        Rereading.until(
            () -> {
              try (Table table = rotating()) {
                if (said.isEmpty()) {
                  lose();
                }
                pass.accept(table);
                return Arrays.stream(ColumnData.gather(table).numbers("x")).sum();
              }
            },
            said::add);
    assertThat(said).singleElement().asString().startsWith("Reading the data again");
    assertThat(sum).isEqualTo(4950);
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 99})
  void aFileThatChangesIsReadAgainUnlessItKeepsChanging(int changes, @TempDir Path folder)
      throws IOException {
    Path file = Files.writeString(folder.resolve("a.csv"), "x\n1\n2\n");
    AtomicInteger left = new AtomicInteger(changes);
    Supplier<Integer> read =
        () -> {
          Source source =
              Sources.files(
                  spark, file.toString(), CsvOptions.DETECTED, Conventions.DEFAULT, false);
          try {
            Files.writeString(
                file, left.getAndDecrement() > 0 ? "3\n" : "", StandardOpenOption.APPEND);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
          try (Table table = Table.read(source, Needs.of(COLUMNS))) {
            return table.rows();
          }
        };
    if (changes == 1) {
      assertThat(Rereading.until(read, line -> {})).isEqualTo(3);
    } else {
      assertThatThrownBy(() -> Rereading.until(read, line -> {}))
          .hasMessageContainingAll("kept changing", "a.csv was changed");
    }
  }
}
