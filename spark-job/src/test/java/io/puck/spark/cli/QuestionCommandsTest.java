package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.puck.spark.LocalSpark;
import io.puck.spark.Released;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class QuestionCommandsTest extends Commands {
  private Result ask(String command, Object... more) {
    return puck(
        Stream.concat(
                Stream.of(command, folder.resolve("run"), "--data", folder.resolve("new.csv")),
                Arrays.stream(more))
            .toArray());
  }

  @Test
  void answersArePrintedAndSavedAndReplaceOnlyTheirOwnKind() throws IOException {
    assertThat(fit(LocalSpark.PENGUINS, "--seed", 1).code()).isZero();
    Files.writeString(
        folder.resolve("new.csv"),
        """
        species,sex,flipper_length_mm,n
        Adelie,male,190,2
        Gentoo,female,215,3
        Adelie,female,185,
        """);
    Path out = folder.resolve("answer.csv");
    assertThat(ask("total", "--by", "species,sex", "--out", out).out())
        .startsWith("species")
        .contains("rows", "Gentoo")
        .hasLineCount(4);
    assertThat(Files.readAllLines(out)).hasSize(4).startsWith("species,sex,rows,mean,sd,q5,q95");
    assertThat(
            ask("average", "--probs", "0.025,0.975", "--simulate", "--out", out, "--overwrite")
                .out())
        .contains("q2_5", "pred_q97_5");
    assertRefused(
        ask("predict", "--out", out, "--overwrite"), "not a table that this command wrote");
    assertRefused(
        ask("total", "--weights", "n"), "new.csv, row 3 (line 4): the weight in 'n' is missing");
    assertRefused(ask("total", "--probs", "95"), "between 0 and 1");
    assertThat(ask("lift", "--set", "sex", "--from", "female", "--to", "male").out())
        .contains("p_positive")
        .endsWith("1.000\n");

    Path rows = folder.resolve("rows");
    assertThat(ask("predict", "--as-draws", "--ndraws", 5, "--out", rows).code()).isZero();
    assertThat(LocalSpark.session().read().parquet(rows.toString()).count()).isEqualTo(15);
    assertThat(ask("predict", "--probs", "0.5", "--out", rows, "--overwrite").code()).isZero();
    assertThat(LocalSpark.session().read().parquet(rows.toString()).columns())
        .endsWith("mean", "sd", "q50", "pred_q50");

    Path claims = folder.resolve("claims.csv");
    assertThat(
            puck("hypothesis", folder.resolve("run"), "sexmale > 0", "sigma^2", "--out", claims)
                .out())
        .contains("Inf", "NA")
        .hasLineCount(3);
    assertThat(Files.readAllLines(claims).get(1)).startsWith("sexmale > 0,").contains(",1");
  }

  @Test
  void aRunWithByNamesTheRowThatItsGroupCannotScore() throws IOException {
    puck(
        "fit",
        "--data",
        LocalSpark.PENGUINS,
        "--formula",
        "body_mass_g ~ species",
        "--by",
        "sex",
        "--out",
        folder.resolve("run"));
    Files.writeString(
        folder.resolve("new.csv"), "sex,species\nmale,Gentoo\nfemale,Gentoo\nfemale,Emperor\n");
    assertRefused(
        ask("predict", "--out", folder.resolve("p.csv")),
        "row 3 (line 4): for the group 'female', column 'species' holds 'Emperor'");
    Files.writeString(folder.resolve("new.csv"), "sex,species\nmale,Gentoo\nfemale,Gentoo\n");
    assertThat(ask("predict", "--out", folder.resolve("p.csv")).code()).isZero();
    assertThat(Files.readAllLines(folder.resolve("p.csv")))
        .satisfiesExactly(
            header -> assertThat(header).startsWith("sex,species,mean"),
            male -> assertThat(male).matches("male,Gentoo,54\\d\\d\\..*"),
            female -> assertThat(female).matches("female,Gentoo,46\\d\\d\\..*"));
  }

  @Test
  void aRunWithByOfFormat1HasHypothesesButNoModels() {
    String run = Released.named("by").path("run");
    assertThat(puck("hypothesis", run, "sigma > 0").out().lines().skip(1))
        .isNotEmpty()
        .allMatch(line -> line.contains("1.000"));
    assertRefused(
        puck("total", run, "--data", LocalSpark.PENGUINS), "kept no model for each group");
  }
}
