package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.spark.Fit;
import io.puck.spark.LocalSpark;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.Row;
import org.junit.jupiter.api.Test;

/** Neal's variations, from the command line. */
class VariationFlagsTest extends Commands {
  @Test
  void plainHmcOnTwoModesIsNotConvergedAndTemperingIs() throws IOException {
    Path program = LocalSpark.ROOT.resolve("examples/stan/modes.stan");
    Path run = folder.resolve("run");
    Result plain =
        puck("fit", "--stan", program, "--sampler", "hmc", "--seed", 1, "--strict", "--out", run);
    assertThat(plain.code()).isEqualTo(3);
    assertThat(plain.err()).contains("R-hat is above");

    Result tempered =
        puck(
            "fit",
            "--stan",
            program,
            "--tempering",
            1.04,
            "--steps",
            200,
            "--step-size",
            0.3,
            "--metric",
            "unit",
            "--draws",
            4000,
            "--seed",
            1,
            "--strict",
            "--overwrite",
            "--out",
            run);
    assertThat(tempered.code()).as(tempered.err()).isZero();
    Row second =
        Fit.open(LocalSpark.session(), run.toString())
            .summary()
            .where("variable = 'second'")
            .first();
    assertThat(second.<Double>getAs("mean"))
        .isCloseTo(0.5, within(5 * second.<Double>getAs("mcse_mean")));
  }

  @Test
  void variationsComeFromFlagsAndJobFiles() throws IOException {
    Path job =
        Files.writeString(
            folder.resolve("job.yaml"),
            "short-cut: true\nscale: [sigma=10, b_sexmale=40]\nbounds: reflect\n");
    assertThat(fit(LocalSpark.PENGUINS, "--config", job, "--draws", 10).code()).isZero();
    assertThat(record().get("settings").toString())
        .contains("\"short-cut\":\"reverse\"", "{b_sexmale=40.0, sigma=10.0}", "reflect");
    assertThat(
            fit(
                    LocalSpark.PENGUINS,
                    "--integrator",
                    "subset-split",
                    "--window-weights",
                    "2,1",
                    "--persistence",
                    0.2,
                    "--overwrite",
                    "--strict")
                .code())
        .isZero();
    assertRefused(fit(LocalSpark.PENGUINS, "--short-cut", "--window", 2), "only one of");
  }
}
