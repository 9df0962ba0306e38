package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.spark.sql.Row;

/** Reads what a fit has saved. */
final class Saved {
  private Saved() {}

  static JsonNode record(Path run) {
    try {
      return new ObjectMapper().readTree(run.resolve("run.json").toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<Row> draws(Fit fit) {
    return fit.draws().orderBy("chain", "draw").collectAsList();
  }

  /** Each mean and sd is within five Monte Carlo errors of the other fit's. */
  static void assertAgree(Fit fit, Fit other) {
    List<Row> expected = other.summary().collectAsList();
    assertThat(fit.summary().collectAsList())
        .zipSatisfy(
            expected,
            (a, b) -> {
              for (String figure : List.of("mean", "sd")) {
                double error =
                    Math.hypot(
                        a.<Double>getAs("mcse_" + figure), b.<Double>getAs("mcse_" + figure));
                assertThat(a.<Double>getAs(figure))
                    .as("%s", a)
                    .isCloseTo(b.<Double>getAs(figure), within(5 * error));
              }
            });
  }
}
