package io.puck.spark;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.puck.model.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StanFitTest {
  private static final Path EXAMPLES = LocalSpark.ROOT.resolve("examples/stan");
  private static final String SCHOOLS = EXAMPLES.resolve("schools.stan").toString();
  private static final String DATA = EXAMPLES.resolve("schools.json").toString();

  @TempDir Path folder;
  private final SparkSession spark = LocalSpark.session();

  private String write(String name, String text, Charset charset) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), text, charset).toString();
  }

  private static double mean(Fit fit, String variable) {
    return fit.summary().collectAsList().stream()
        .filter(row -> row.getString(0).equals(variable))
        .findFirst()
        .orElseThrow()
        .getAs("mean");
  }

  @Test
  void savingFewerVariablesLeavesTheirDrawsAlone() {
    Puck schools = Puck.stan(SCHOOLS).seed(1).quiet();
    Fit all = schools.fit(spark, DATA);
    Fit some = schools.save("tau").save("mu").fit(spark, DATA);
    assertThat(all.draws().columns()).contains("effect[8]", "new_school");
    assertThat(some.draws().columns()).endsWith("energy__", "mu", "tau");
    assertThat(mean(some, "mu")).isEqualTo(mean(all, "mu")).isCloseTo(4.4, within(0.4));
    assertThatThrownBy(() -> schools.save("taw")).hasMessageContaining("Did you mean 'tau'?");
  }

  @Test
  void aDataFrameAndConstantsMakeUpTheData() throws IOException {
    Fit fit =
        Puck.stanCode(
                "data { int N; vector[N] id; real sd; } parameters { real mu; } model { id ~"
                    + " normal(mu, sd); }")
            .constants(write("rest.json", "{\"sd\": 0.1}", UTF_8))
            .quiet()
            .fit(spark.range(0, 101, 1, 3).toDF());
    assertThat(mean(fit, "mu")).isCloseTo(50, within(0.002));
  }

  @Test
  void aRunIsRepeatedOnlyForTheSameProgramAndValues() throws IOException {
    String out = folder.resolve("run").toString();
    String program = Files.readString(Path.of(SCHOOLS));
    String json = Files.readString(Path.of(DATA));
    Fit first = Puck.stan(SCHOOLS).quiet().out(out).fit(spark, DATA);
    write(
        "parts/rest.stan",
        program.substring(program.indexOf("parameters")),
        StandardCharsets.UTF_16);
    write("parts/all.stan", "#include rest.stan", UTF_8);
    String resaved =
        write(
            "my model.stan",
            "\ufeff"
                + program.substring(0, program.indexOf("parameters")).replace("\n", "\r\n")
                + "#include parts/all.stan",
            UTF_8);
    Fit again =
        Puck.stan(resaved)
            .quiet()
            .out(out)
            .fit(spark, write("data.txt", json, StandardCharsets.UTF_16));
    assertThat(again.table()).isEqualTo(first.table());
    String changed = write("changed.json", json.replace("28", "29"), UTF_8);
    assertThatThrownBy(() -> Puck.stan(SCHOOLS).out(out).fit(spark, changed))
        .hasMessageContaining("the data have changed");
    assertThatThrownBy(
            () -> Puck.stanCode(program.replace("0, 5", "0, 6")).out(out).fit(spark, DATA))
        .hasMessageContaining("--stan was");
  }

  @Test
  void faultsShowBeforeAnythingIsWritten() throws IOException {
    String out = folder.resolve("run").toString();
    assertThatThrownBy(
            () ->
                Puck.stanCode(
                        "parameters { vector[2] v; } model { v ~ std_normal(); }\n"
                            + "generated quantities { real x = v[3]; }")
                    .out(out)
                    .fit(spark))
        .hasMessageContainingAll("line 2", "index 3");
    assertThatThrownBy(
            () ->
                Puck.stanCode("parameters { real x; } model { x ~ normal(0, -1); }")
                    .out(out)
                    .fit(spark))
        .hasMessageContainingAll("no point to start from", "sigma is -1");
    String dump = write("data.R", "J <- 8", UTF_8);
    assertThatThrownBy(() -> Puck.stan(SCHOOLS).out(out).fit(spark, dump))
        .hasMessageContaining("the data have no value for");
    assertThatThrownBy(() -> Puck.stan(SCHOOLS).init(DATA).out(out).fit(spark, DATA))
        .hasMessageContaining("none of the program's parameters");
    assertThatThrownBy(
            () -> Puck.stan(SCHOOLS).integrator("subset-split").out(out).fit(spark, DATA))
        .hasMessageContaining("reduce_sum");
    assertThatThrownBy(() -> Puck.formula("y ~ x").init("0"))
        .hasMessageContaining("--init goes with --stan");
    assertThat(Path.of(out)).doesNotExist();
  }

  @Test
  void aFaultInAChainIsTheUsersToo() {
    Puck late =
        Puck.stanCode(
            "parameters { real x; } model { x ~ std_normal(); }\n"
                + "generated quantities { if (x > 2.5) fatal_error(\"far\"); }");
    assertThatThrownBy(() -> late.quiet().fit(spark))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("line 2", "far");
  }
}
