package io.puck.spark.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.spark.ParquetFiles;
import io.puck.table.ChunkBuilder;
import io.puck.table.Conventions;
import io.puck.table.Origin;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One small table, which tests save in many ways and fit from the command line. */
abstract class SixtyRows extends Commands {
  static final String FIELDS = "optional double y; optional double x; optional binary g (STRING);";
  static final List<String> LEVELS = List.of("a", "b", "c");

  private int runs;

  /** A finished command, with the run that it wrote. */
  record Fitted(Result result, Path run) {
    JsonNode data() throws IOException {
      return new ObjectMapper().readTree(run.resolve("run.json").toFile()).path("data");
    }
  }

  static double x(int i) {
    return (i * 37 % 61 - 30) / 8.0;
  }

  static double y(int i) {
    return 1 + 2 * x(i) + 3 * (i % 3) + (i * i * 7 % 17 - 8) / 16.0;
  }

  static String g(int i) {
    return LEVELS.get(i % 3);
  }

  static String lines(int from, int to, IntFunction<String> line) {
    return IntStream.range(from, to)
        .mapToObj(i -> line.apply(i) + "\n")
        .collect(Collectors.joining());
  }

  static String csv(int from, int to) {
    return "y,x,g\n" + lines(from, to, i -> y(i) + "," + x(i) + "," + g(i));
  }

  /** With these three levels of g. */
  static String csv(String... levels) {
    return "y,x,g\n" + lines(0, 60, i -> y(i) + "," + x(i) + "," + levels[i % 3]);
  }

  static String json(int i, String level) {
    return "{\"y\":" + y(i) + ",\"x\":" + x(i) + ",\"g\":\"" + level + "\"}";
  }

  Path save(String name, String text) throws IOException {
    return save(name, text.getBytes(UTF_8));
  }

  Path save(String name, byte[] bytes) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.write(folder.resolve(name), bytes);
  }

  Path parquet(String name, String fields, int from, int to, IntFunction<List<?>> row)
      throws IOException {
    return ParquetFiles.write(
        folder.resolve(name), fields, Map.of(), IntStream.range(from, to).mapToObj(row));
  }

  Path parquet(String name, int from, int to) throws IOException {
    return parquet(name, FIELDS, from, to, i -> List.of(y(i), x(i), g(i)));
  }

  Fitted attempt(Object data, String formula, Object... more) {
    Path run = folder.resolve("run-" + ++runs);
    Object[] start = {
      "fit",
      "--data",
      folder.resolve(data.toString()),
      "--formula",
      formula,
      "--chains",
      1,
      "--draws",
      30,
      "--seed",
      1,
      "--out",
      run
    };
    return new Fitted(
        puck(Stream.concat(Arrays.stream(start), Arrays.stream(more)).toArray()), run);
  }

  Fitted fitted(Object data, String formula, Object... more) {
    Fitted fitted = attempt(data, formula, more);
    assertThat(fitted.result.code()).as(fitted.result.err()).isZero();
    return fitted;
  }

  /** The fit had just the values of the plain table. */
  Fitted assertAllRows(Object data, Object... more) throws IOException {
    Fitted fitted = fitted(data, "y ~ x + g", more);
    assertThat(fitted.data().path("rows").asInt()).isEqualTo(60);
    assertThat(fitted.data().path("fingerprint").asText()).isEqualTo(fingerprint());
    return fitted;
  }

  private static String fingerprint() {
    List<String> columns = List.of("y", "x", "g");
    ChunkBuilder rows = new ChunkBuilder(columns, Set.of(), Conventions.DEFAULT);
    for (int i = 0; i < 60; i++) {
      rows.number(0, y(i));
      rows.number(1, x(i));
      rows.text(2, g(i));
      rows.endRow(-1);
    }
    return rows.build(Origin.QUERY).digest().fingerprint();
  }

  Result predict(Fitted fit, Object data, String out, Object... more) {
    Object[] start = {
      "predict", fit.run, "--data", folder.resolve(data.toString()), "--out", folder.resolve(out)
    };
    return puck(Stream.concat(Arrays.stream(start), Arrays.stream(more)).toArray());
  }

  /** The lines of the predictions, less their header. */
  List<String> predicted(Fitted fit, Object data, Object... more) throws IOException {
    String out = "predicted-" + ++runs + ".csv";
    Result result = predict(fit, data, out, more);
    assertThat(result.code()).as(result.err()).isZero();
    return Files.readAllLines(folder.resolve(out)).stream().skip(1).toList();
  }
}
