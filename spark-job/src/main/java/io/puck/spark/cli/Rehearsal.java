package io.puck.spark.cli;

import java.util.Arrays;
import java.util.stream.Stream;

/**
 * Makes small fits of each kind, and a prediction, so that the launcher can archive the classes
 * that they load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the folder of examples, and a scratch folder. */
  public static void main(String[] arguments) {
    String penguins = arguments[0] + "/penguins.csv";
    String stan = arguments[0] + "/stan/schools";
    String out = arguments[1] + "/";
    fit(out + "csv", penguins, "--formula", "sex ~ body_mass_g + species", "--family", "bernoulli");
    fit(out + "groups", penguins, "--formula", "body_mass_g ~ (1 | species)");
    fit(out + "parquet", out + "csv/draws", "--formula", "lp__ ~ draw", "--sampler", "nuts");
    fit(out + "by", penguins, "--formula", "body_mass_g ~ sex", "--by", "species");
    fit(out + "shards", out + "csv/draws", "--formula", "lp__ ~ draw", "--layout", "sharded");
    Main.run(
        new String[] {"predict", out + "csv", "--data", penguins, "--out", out + "predictions"});
    fit(out + "stan", stan + ".json", "--stan", stan + ".stan");
  }

  private static void fit(String out, String data, String... model) {
    Main.run(
        Stream.concat(
                Stream.of("fit", "--out", out, "--data", data, "--warmup=50", "--draws=50"),
                Arrays.stream(model))
            .toArray(String[]::new));
  }
}
