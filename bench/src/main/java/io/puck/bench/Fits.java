package io.puck.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.sampler.options.Option;
import io.puck.spark.Fit;
import io.puck.spark.Puck;
import io.puck.spark.job.Request;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import org.apache.spark.sql.SparkSession;

/** Makes many fits in one Spark session, which spares each the seconds of starting one. */
public final class Fits {
  private Fits() {}

  /**
   * Reads a fit from each line of standard input, as a JSON object of {@code puck fit}'s options,
   * and prints a line when it is over: empty, or why it failed.
   */
  public static void main(String[] arguments) throws IOException {
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    try (SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.driver.bindAddress", "127.0.0.1")
            .getOrCreate()) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        try {
          fit(spark, new ObjectMapper().readTree(line));
          System.out.println();
        } catch (RuntimeException e) {
          System.out.println(e.toString().replace('\n', ' '));
        }
      }
    }
  }

  private static Fit fit(SparkSession spark, JsonNode options) {
    Puck puck =
        options.has("stan")
            ? Puck.stan(options.get("stan").asText())
            : Puck.formula(options.get("formula").asText())
                .family(options.path("family").asText("gaussian"));
    for (JsonNode prior : options.path("prior")) {
      puck = puck.prior(prior.asText());
    }
    for (Option<?> option : Request.OPTIONS) {
      puck =
          options.has(option.name())
              ? puck.option(option.name(), options.get(option.name()).asText())
              : puck;
    }
    puck = puck.out(options.get("out").asText()).overwrite().quiet();
    return options.has("data") ? puck.fit(spark, options.get("data").asText()) : puck.fit(spark);
  }
}
