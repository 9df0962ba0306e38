package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.math.RandomStream;
import io.puck.math.Special;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Weights, huge counts, constant responses and groups that lack levels, as a user meets them. */
class AwkwardRegressionsTest extends Commands {
  private final RandomStream random = RandomStream.of(3, 1);

  private Path csv(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    return Files.writeString(
        folder.resolve(name + ".csv"),
        IntStream.range(0, rows)
            .mapToObj(row)
            .collect(Collectors.joining("\n", header + "\n", "\n")));
  }

  private Result fitAs(String run, Path data, String formula, Object... more) {
    return puck(
        Stream.concat(
                Stream.of("fit", "--data", data, "--formula", formula, "--seed", 1),
                Stream.concat(Stream.of("--out", folder.resolve(run)), Arrays.stream(more)))
            .toArray());
  }

  private Result loo(String... runs) {
    return puck(
        Stream.concat(Stream.of("loo"), Arrays.stream(runs).map(folder::resolve)).toArray());
  }

  /** The numbers on the line of a table that starts with a name. */
  private static double[] figures(Result result, String name) {
    String line =
        result.out().lines().filter(each -> each.startsWith(name + " ")).findFirst().orElseThrow();
    return Arrays.stream(line.substring(name.length()).strip().split(" +"))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }

  @Test
  void aTableOfCountsIsCheckedAsItsObservationsAre() throws IOException {
    int[] counts = {990, 10, 970, 30, 950, 50};
    Path data = csv("counts", "y,f,w", 6, i -> i % 2 + "," + "abc".charAt(i / 2) + "," + counts[i]);
    fitAs("run", data, "y | weights(w) ~ f", "--family", "bernoulli");
    Result loo = loo("run");
    // The posterior and the simulation each add a variance of 0.03 * 0.97 / 3000.
    assertThat(Arrays.copyOf(figures(loo, "mean"), 3))
        .containsExactly(new double[] {0.03, 0.0228, 0.0372}, within(0.003));
    assertThat(loo.err()).doesNotContain("does not reproduce");
    assertThat(Files.readString(folder.resolve("run/report.html")))
        .contains("<tr><td>mean</td><td>0.0300</td>");

    int[] spread = {500, 200, 100, 70, 50, 40, 30, 10};
    Path wide = csv("wide", "y,w", 8, i -> i * i + "," + spread[i]);
    fitAs("wide", wide, "y | weights(w) ~ 1", "--family", "poisson");
    assertThat(loo("wide").err()).contains("does not reproduce the response's sd");
  }

  @Test
  void rowsOfNoWeightCountForNothingAndOtherWeightsAreNotCompared() throws IOException {
    double[] y = IntStream.range(0, 100).mapToDouble(i -> i < 60 ? random.normal() : 1e3).toArray();
    IntFunction<String> row = i -> y[i] + (i < 60 ? ",1," + (1 + i % 5) : ",0,0");
    Path all = csv("all", "y,u,w", 100, row);
    fitAs("zeros", all, "y | weights(u) ~ 1");
    fitAs("without", csv("some", "y,u,w", 60, row), "y ~ 1");
    fitAs("other", all, "y | weights(w) ~ 1");
    Result zeros = loo("zeros");
    Result without = loo("without");
    assertThat(zeros.err()).doesNotContain("Warning");
    assertThat(figures(zeros, "elpd_loo"))
        .containsExactly(figures(without, "elpd_loo"), within(0.35));
    assertThat(figures(zeros, "max")[0]).isCloseTo(figures(without, "max")[0], within(0.01));
    assertThat(figures(zeros, "up to 0.70 (good)")).containsExactly(60);
    assertThat(loo("zeros", "without").code()).isZero();
    assertRefused(loo("zeros", "other"), "different weights");
  }

  @Test
  void billionsOfTrialsAreFittedAndSimulated() throws IOException {
    Path data =
        csv(
            "huge",
            "x,k",
            20,
            i -> {
              double p = Special.sigmoid(-1 + 0.3 * (i - 10));
              return (i - 10)
                  + ","
                  + Math.round(5e9 * p + Math.sqrt(5e9 * p * (1 - p)) * random.normal());
            });
    Result fit = fitAs("run", data, "k | trials(5e9) ~ x", "--family", "binomial");
    assertThat(fit.code()).as(fit.err()).isZero();
    assertThat(fit.err()).doesNotContain("could not be made");
    assertThat(figures(fit, "b_Intercept")[0]).isCloseTo(-1, within(1e-4));
    assertThat(figures(fit, "b_x")[0]).isCloseTo(0.3, within(1e-4));
    double[] mean = figures(loo("run"), "mean");
    assertThat(mean[0]).isBetween(mean[1], mean[2]);
  }

  @Test
  void aConstantResponseIsRefusedInEitherLayout() throws IOException {
    Path data = csv("constant", "x,f,y", 600, i -> random.normal() + ",f" + i % 2 + ",4");
    assertRefused(fitAs("a", data, "y ~ x"), "The response y is constant");
    assertRefused(fitAs("b", data, "y ~ 0 + f + x", "--layout", "sharded"), "is constant");
  }

  @Test
  void aGroupWithOneOfTwoWordsIsCodedAsTheWholeTableIs() throws IOException {
    Path data = csv("words", "site,y", 60, i -> i < 30 ? "A,no" : "B,yes");
    Result fit = fitAs("run", data, "y ~ 1", "--by", "site", "--family", "bernoulli");
    assertThat(figures(fit, "A: b_Intercept")[0]).isLessThan(-3);
    assertThat(figures(fit, "B: b_Intercept")[0]).isGreaterThan(3);
  }

  @Test
  void aGroupWithAnotherReferenceSaysSo() throws IOException {
    String[] arms = {"ctl", "low", "top"};
    Path data =
        csv(
            "sites",
            "site,trt,y",
            120,
            i -> (i < 60 ? "A," + arms[i % 3] : "B," + arms[1 + i % 2]) + "," + random.normal());
    Result fit = fitAs("run", data, "y ~ trt", "--by", "site");
    assertThat(fit.code()).isZero();
    assertThat(fit.err())
        .contains("The reference level of 'trt' is 'ctl'.", "converged with warnings: 'B'");
    assertThat(Files.readString(folder.resolve("run/groups.csv")))
        .contains("A,60,converged,\n", "Its reference level is 'low', not 'ctl'");
  }
}
