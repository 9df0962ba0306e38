package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;

/** A folder that a release wrote, with its data and the results that the release got from it. */
public record Released(Path folder) {
  /** A change in the order of a sum moves a result by less; a wrong level, by far more. */
  private static final double ROUNDING = 1e-8;

  /** In these data the noise has an sd of 0.5, a factor's levels are 3 apart, and a group's 10. */
  private static final double NOISE = 2;

  public static Released named(String name) {
    return new Released(Path.of("src/test/resources/runs/0.1.0", name));
  }

  public String path(String file) {
    return folder.resolve(file).toString();
  }

  /** Copies a folder within this one, for a test that changes it. */
  public void copy(String part, Path to) throws IOException {
    Path from = folder.resolve(part);
    try (Stream<Path> files = Files.walk(from)) {
      for (Path file : files.toList()) {
        Files.copy(file, to.resolve(from.relativize(file)));
      }
    }
  }

  /** A column of numbers in a CSV file, whose cells from that column on have no commas. */
  public static List<Double> column(Path file, String name) throws IOException {
    List<String> lines = Files.readAllLines(file);
    List<String> header = List.of(lines.get(0).split(",", -1));
    assertThat(header).as("%s", file).contains(name);
    int fromEnd = header.size() - header.indexOf(name);
    return lines.stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(cells -> Double.valueOf(cells[cells.length - fromEnd]))
        .toList();
  }

  public static List<Double> column(Dataset<Row> rows, String name) {
    return rows.collectAsList().stream().map(row -> row.<Double>getAs(name)).toList();
  }

  /** The values are those of a column of one of the release's files. */
  public void assertSame(List<Double> values, String file, String name) throws IOException {
    assertClose(values, column(folder.resolve(file), name), ROUNDING);
  }

  /** Predictions follow the response, as they do only if each level has its own effect. */
  public static void assertFollow(List<Double> means, List<Double> responses) {
    assertClose(means, responses, NOISE);
  }

  private static void assertClose(List<Double> values, List<Double> expected, double tolerance) {
    assertThat(values)
        .isNotEmpty()
        .zipSatisfy(expected, (a, b) -> assertThat(a).isCloseTo(b, within(tolerance)));
  }
}
