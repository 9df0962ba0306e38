package io.puck.spark.loss;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.spark.sql.functions.expr;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.spark.Fit;
import io.puck.spark.Loo;
import io.puck.spark.Puck;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * The driver of {@link ExecutorLossIT}. It answers each scenario's name on standard input with an
 * {@link Outcome} as a line of JSON, so that one cluster serves them all.
 */
public final class Scenarios {
  static final int ROWS = 400_000;

  /** Scoring a row costs much more than reading it. */
  static final int SCORED_ROWS = 40_000;

  /** Whole numbers, whose sums are exact in any order. */
  private static final String[] SUMS = {
    "double(count(*)) as n", "sum(id) as ids", "sum(y) as ys", "sum(id * X_1) as products"
  };

  private static final Puck SUMMING =
      Puck.stanCode(
              """
              data { int N; vector[N] id; vector[N] y; matrix[N, 6] X; }
              transformed data {
                vector[3] sums = [sum(id), sum(y), dot_product(id, X[:, 1])]';
              }
              parameters { real z; }
              model { z ~ std_normal(); }
              generated quantities {
                real n = N; real ids = sums[1]; real ys = sums[2]; real products = sums[3];
              }
              """)
          .chains(1)
          .warmup(20)
          .draws(10)
          .seed(1)
          .quiet();

  private static final Puck REGRESSION =
      Puck.formula("y ~ X_1 + X_2 + X_3 + X_4 + X_5 + X_6").chains(2).draws(20).seed(1).quiet();

  /** A gaussian fit would sample from sufficient statistics, and never return to its shards. */
  private static final Puck LOGISTIC =
      Puck.formula("high ~ X_1 + X_2")
          .family("bernoulli")
          .layout("sharded")
          .chains(2)
          .draws(20)
          .seed(1)
          .quiet();

  private final SparkSession spark;
  private Fit undisturbed;

  private Scenarios(SparkSession spark) {
    this.spark = spark;
  }

  public static void main(String[] arguments) throws IOException, InterruptedException {
    SparkSession spark =
        SparkSession.builder()
            .config("spark.plugins", ExecutorKiller.class.getName())
            // The rows then reach the driver in several batches.
            .config("spark.driver.maxResultSize", "4m")
            .config("spark.sql.shuffle.partitions", "2")
            .config("spark.shuffle.io.maxRetries", "0")
            // Optimising Spark would take longer than an executor lives.
            .config("spark.executor.extraJavaOptions", "-XX:TieredStopAtLevel=1")
            .getOrCreate();
    spark.sparkContext().addSparkListener(ExecutorKiller.DRIVER);
    Scenarios scenarios = new Scenarios(spark);
    BufferedReader names = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String name = names.readLine(); name != null; name = names.readLine()) {
      scenarios.awaitExecutors();
      System.out.println(new ObjectMapper().writeValueAsString(scenarios.run(name)));
    }
    spark.stop();
  }

  private void awaitExecutors() throws InterruptedException {
    // The driver counts as one.
    while (spark.sparkContext().getExecutorMemoryStatus().size() < 3) {
      Thread.sleep(100);
    }
  }

  private Outcome run(String name) {
    return switch (name) {
      case "read" -> summing(rows().repartition(8), done -> done.rowsRead() >= ROWS / 2);
      case "gather" -> summing(rows().repartition(2), done -> done.batches() >= 3);
      case "gather-moved" -> summing(dealtAtRandom(), done -> done.batches() >= 3);
      case "predict" -> predict();
      case "loo" -> loo();
      case "sharded" ->
          sharded(name, LOGISTIC.integrator("gaussian-split"), rows -> rows.repartition(2));
      case "subsampled" -> sharded(name, LOGISTIC, rows -> rows);
      case "by" -> by();
      default -> throw new IllegalArgumentException(name);
    };
  }

  /** The response follows the id, so that no stretch of rows can stand in for another. */
  private Dataset<Row> rows() {
    Dataset<Row> rows = spark.range(0, ROWS, 1, 4).selectExpr("double(id) as id");
    for (int j = 1; j <= 6; j++) {
      rows = rows.withColumn("X_" + j, expr("double(pmod(hash(id, " + j + "), 100))"));
    }
    return rows.withColumn("y", expr("3 * X_1 - X_2 + floor(id * id / 1e8)"));
  }

  /** A task that is run again deals its rows to other partitions. */
  private Dataset<Row> dealtAtRandom() {
    return rows().repartition(2, expr("reflect('java.lang.Math', 'random')"));
  }

  private Outcome summing(Dataset<Row> data, Predicate<Traffic> when) {
    return killing(
        when,
        figures(rows().selectExpr(SUMS)),
        () -> figures(SUMMING.fit(data).draws().select("n", "ids", "ys", "products")));
  }

  private Outcome predict() {
    String[] totals = {
      "double(count(*)) as n",
      "double(count(distinct id)) as ids",
      "double(bit_xor(hash(id, mean, sd))) as pairs"
    };
    Fit fit = undisturbed();
    Dataset<Row> fresh = rows().where("id % " + ROWS / SCORED_ROWS + " = 0");
    return killing(
        done -> done.rowsWritten() >= SCORED_ROWS / 2,
        figures(fit.predict(fresh).selectExpr(totals)),
        () -> {
          fit.predict(fresh.repartition(8)).write().parquet("predictions");
          return figures(spark.read().parquet("predictions").selectExpr(totals));
        });
  }

  private Outcome loo() {
    Fit fit = undisturbed();
    return killing(
        done -> done.batches() >= 2,
        figures(fit.loo(rows())),
        () -> figures(fit.loo(rows().repartition(2))));
  }

  private Outcome sharded(String out, Puck puck, UnaryOperator<Dataset<Row>> reorder) {
    Dataset<Row> data = rows().withColumn("high", expr("int(y > 300)"));
    return killing(
        sampling(out), means(puck.fit(data)), () -> means(puck.out(out).fit(reorder.apply(data))));
  }

  private Outcome by() {
    Dataset<Row> grouped = rows().withColumn("g", expr("if(X_6 < 30, 'a', 'b')"));
    Map<String, Double> expected = new TreeMap<>();
    for (String group : new String[] {"a", "b"}) {
      figures(grouped.where("g = '" + group + "'").selectExpr(SUMS))
          .forEach((name, sum) -> expected.put(group + " " + name, sum));
    }
    return killing(
        sampling("by"),
        expected,
        () ->
            byName(
                SUMMING
                    .by("g")
                    .out("by")
                    .fit(grouped.repartition(2))
                    .summary()
                    .where("variable in ('n', 'ids', 'ys', 'products')")
                    .selectExpr("concat(g, ' ', variable)", "q50")));
  }

  /** A run's record appears once its data have been read and checked. */
  private static Predicate<Traffic> sampling(String out) {
    return any -> Files.exists(Path.of(out, "run.json")) && !Files.exists(Path.of(out, "_SUCCESS"));
  }

  private Fit undisturbed() {
    if (undisturbed == null) {
      undisturbed = REGRESSION.fit(rows());
    }
    return undisturbed;
  }

  private static Outcome killing(
      Predicate<Traffic> when, Map<String, Double> expected, Supplier<Map<String, Double>> work) {
    ExecutorKiller.Driver killer = ExecutorKiller.DRIVER;
    killer.arm(when);
    try {
      Map<String, Double> actual = work.get();
      return new Outcome(killer.atKill(), killer.traffic(), expected, actual, null);
    } catch (Exception e) {
      StringWriter trace = new StringWriter();
      e.printStackTrace(new PrintWriter(trace));
      return new Outcome(killer.atKill(), killer.traffic(), expected, Map.of(), trace.toString());
    } finally {
      killer.arm(any -> false);
    }
  }

  private static Map<String, Double> figures(Dataset<Row> table) {
    Row first = table.first();
    Map<String, Double> figures = new TreeMap<>();
    for (String name : table.columns()) {
      figures.put(name, first.<Number>getAs(name).doubleValue());
    }
    return figures;
  }

  private static Map<String, Double> figures(Loo loo) {
    return Map.of("elpd", loo.elpd(), "standard error", loo.standardError());
  }

  private static Map<String, Double> means(Fit fit) {
    return byName(fit.summary().where("variable != 'lp__'").select("variable", "mean"));
  }

  private static Map<String, Double> byName(Dataset<Row> pairs) {
    Map<String, Double> figures = new TreeMap<>();
    pairs.collectAsList().forEach(row -> figures.put(row.getString(0), row.getDouble(1)));
    return figures;
  }
}
