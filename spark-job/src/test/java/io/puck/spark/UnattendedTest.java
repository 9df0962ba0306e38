package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.puck.model.Data;
import io.puck.model.Model;
import io.puck.model.Parameter;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a fit does about its own failures, and what its verdict takes in. */
class UnattendedTest {
  private static final String TWO_MODES =
      "parameters { real x; real y; } model { target += log_mix(0.5, normal_lpdf(x | -1, 0.02),"
          + " normal_lpdf(x | 1, 0.02)); y ~ std_normal(); }";

  /** A curved ridge, along which chains move slowly. */
  private static final String RIDGE =
      "parameters { real a; real b; } model { a ~ std_normal(); b ~ normal(a^2, 0.5); }";

  private final SparkSession spark = LocalSpark.session();

  @TempDir Path run;

  private static Puck stan(String code) {
    return Puck.stanCode(code).seed(1).quiet();
  }

  private Fit save(Puck puck) {
    return puck.out(run.toString()).fit(spark);
  }

  @Test
  void aSlowRunIsLengthenedWithinItsAllowanceAndKeepsItsNumberOfDraws() {
    Puck puck = stan(RIDGE).draws(400);
    assertThat(save(puck.sampler("walnuts")).converged())
        .as("the user's own choice stands")
        .isFalse();
    double first = passes();

    Fit fit = save(puck.overwrite());
    assertThat(fit.converged()).isTrue();
    assertThat(fit.draws().count()).isEqualTo(1600);
    assertThat(Saved.record(run).get("reason").asText()).contains("times as long");
    assertThat(passes()).isBetween(2 * first, 13 * first);

    List<Row> before = fit.draws().where("chain = 1").orderBy("draw").collectAsList();
    assertThat(save(puck.draws(500)).draws().where("chain = 1").orderBy("draw").collectAsList())
        .hasSize(500)
        .startsWith(before.toArray(Row[]::new));
  }

  private double passes() {
    JsonNode passes = Saved.record(run).get("passes");
    return passes.get("warmup").asDouble() + passes.get("sampling").asDouble();
  }

  /** Neal's funnel, whose tasks can be made to fail from some evaluation on. */
  public static final class Mortal implements Model {
    static final AtomicLong LEFT = new AtomicLong();

    @Override
    public List<String> columns() {
      return List.of("body_mass_g");
    }

    @Override
    public void setUp(Data data) {}

    @Override
    public List<Parameter> parameters() {
      return Stream.of("v", "a", "b", "c", "d").map(Parameter::real).toList();
    }

    @Override
    public double logDensity(double[] q, double[] gradient) {
      if (LEFT.decrementAndGet() < 0) {
        throw new IllegalStateException("killed");
      }
      double precision = Math.exp(-q[0]);
      double squares = 0;
      for (int i = 1; i < q.length; i++) {
        squares += q[i] * q[i] * precision;
        gradient[i] -= q[i] * precision;
      }
      gradient[0] += -q[0] / 4 - 2 + squares / 2;
      return -q[0] * q[0] / 8 - 2 * q[0] - squares / 2;
    }
  }

  @Test
  void aFitThatIsKilledInARetryGoesOnFromThere() {
    Puck puck = Puck.model(Mortal.class).seed(1).quiet();
    Mortal.LEFT.set(Long.MAX_VALUE);
    List<Row> undisturbed = Saved.draws(puck.fit(LocalSpark.penguins()));
    long needed = Long.MAX_VALUE - Mortal.LEFT.get();

    Mortal.LEFT.set(needed - 1000);
    assertThatThrownBy(() -> puck.out(run.toString()).fit(LocalSpark.penguins()))
        .hasMessageContaining("killed");
    Mortal.LEFT.set(needed / 2);
    Fit resumed = puck.out(run.toString()).fit(LocalSpark.penguins());
    assertThat(Saved.draws(resumed)).isEqualTo(undisturbed);
    assertThat(resumed.converged()).isTrue();
    assertThat(Saved.record(run).get("reason").asText()).contains("the funnel of v");
  }

  @Test
  void aKnownModeThatNoChainVisitedFailsTheRun() {
    Fit fit = stan(TWO_MODES).chains(1).fit(spark);
    assertThat(fit.converged()).isFalse();
    assertThat(fit.warnings())
        .anyMatch(warning -> warning.contains("about 50% of the mass. Raise --chains"));
  }

  @Test
  void parametersThatAreNotSavedAreJudgedToo() {
    Fit fit = stan(TWO_MODES).save("y").fit(spark);
    assertThat(fit.converged()).isFalse();
    assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("R-hat is above 1.01 for x"));
    assertThat(
            stan("parameters { vector[40] x; real y; } model { x ~ std_normal(); y ~ std_normal();"
                    + " }")
                .save("y")
                .fit(spark)
                .converged())
        .isTrue();
  }

  @Test
  void theUsualRadiusIsObeyedWhenItIsGiven() {
    save(stan("parameters { real x; } model { x ~ std_normal(); }").init("2").draws(10));
    assertThat(Saved.record(run).get("reason").asText()).isEqualTo("initial values were given");
  }

  @Test
  void adviceNamesNothingThatIsInUse() {
    String wall =
        "parameters { real x; } model { if (x < 0) reject(\"below\"); x ~ std_normal(); }";
    assertThat(stan(wall).sampler("nuts").fit(spark).warnings())
        .anyMatch(warning -> warning.contains("--sampler walnuts"));
    assertThat(String.join(" ", stan(wall).targetAccept(0.97).maxDepth(1).fit(spark).warnings()))
        .contains("diverged", "tree depth")
        .doesNotContain("walnuts", "--target-accept", "--metric");
  }

  @Test
  void timeRunsOutInTheSearchToo() {
    String slow =
        "parameters { vector[100] x; } model { for (i in 1:20000) target += -dot_self(sin(x + i)) -"
            + " dot_self(x); }";
    assertThatThrownBy(() -> stan(slow).maxTime("3s").fit(spark))
        .hasMessageStartingWith("--max-time ran out while");
  }
}
