package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import io.puck.model.BadInputException;
import io.puck.model.Data;
import io.puck.model.Model;
import io.puck.model.Parameter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.apache.spark.TaskContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Runs that are stopped, repeated, extended, taken over and cancelled. */
class ContinuationTest {
  private final SparkSession spark = LocalSpark.unsplit();
  private final Puck mass = Puck.formula(LocalSpark.MASS).seed(1).quiet();
  private final Puck paced =
      Puck.model(Paced.class).sampler("nuts").chains(2).warmup(200).seed(1).quiet();

  @TempDir Path run;

  /** A normal, whose tasks can be slowed down and whose scale can be changed from outside. */
  public static final class Paced implements Model {
    static final AtomicInteger CALLS = new AtomicInteger();
    static volatile long pause;
    static volatile double scale = 1;

    @Override
    public List<String> columns() {
      return List.of("body_mass_g");
    }

    @Override
    public void setUp(Data data) {}

    @Override
    public List<Parameter> parameters() {
      return List.of(Parameter.real("x"));
    }

    @Override
    public double logDensity(double[] values, double[] gradient) {
      if (TaskContext.get() != null) {
        CALLS.incrementAndGet();
        LockSupport.parkNanos(pause);
      }
      gradient[0] -= values[0] / scale / scale;
      return -Math.pow(values[0] / scale, 2) / 2;
    }

    static void reset(long nanos) {
      pause = nanos;
      scale = 1;
      CALLS.set(0);
    }
  }

  @AfterEach
  void restore() {
    Paced.reset(0);
  }

  private Fit fit(Puck puck) {
    return puck.fit(spark, LocalSpark.PENGUINS);
  }

  private Fit save(Puck puck) {
    return fit(puck.out(run.toString()));
  }

  private List<Path> checkpoints(String kind) throws IOException {
    try (Stream<Path> files = Files.walk(run.resolve("checkpoints"))) {
      return files
          .filter(
              file ->
                  file.getParent().endsWith("chain-1")
                      && file.getFileName().toString().startsWith(kind))
          .sorted()
          .toList();
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"auto", "nuts"})
  void raisingTheDrawsGivesTheRunThatHadThemFromTheStart(String sampler) {
    Puck puck = mass.sampler(sampler).thin(3);
    save(puck.draws(50));
    Fit longer = save(puck.draws(130));

    JsonNode record = Saved.record(run);
    assertThat(record.at("/chains/0/resumed-at").asInt())
        .isEqualTo(record.at("/settings/warmup").asInt() + 50);
    assertThat(Saved.draws(Fit.open(spark, run.toString())))
        .isEqualTo(Saved.draws(longer))
        .isEqualTo(Saved.draws(fit(puck.draws(130))));
    assertThat(run.resolve("checkpoints")).doesNotExist();
  }

  @Test
  void aTargetExtendsTheChainsInRoundsWithOrWithoutAFolder() {
    Puck puck = mass.sampler("nuts").draws(100);
    Fit fit = save(puck.targetEss(3000));
    int draws = Saved.record(run).at("/settings/draws").asInt();

    assertThat(fit.converged()).isTrue();
    assertThat(fit.summary().selectExpr("min(least(ess_bulk, ess_tail))").first().getDouble(0))
        .isBetween(3000.0, 9000.0);
    assertThat(Saved.draws(fit))
        .isEqualTo(Saved.draws(fit(puck.targetEss(3000))))
        .isEqualTo(Saved.draws(fit(puck.draws(draws))));
    assertThat(save(puck.targetEss(2000)).draws().count()).isEqualTo(4L * draws);
    assertThat(save(puck.targetEss(10_000)).draws().count()).isGreaterThan(4L * draws);
  }

  @Test
  void aTargetThatIsOutOfReachIsGivenUp() {
    Fit fit = fit(paced.sampler("hmc").steps(1).stepSize(1e-5).draws(100).targetEss(50));
    assertThat(fit.converged()).isFalse();
    assertThat(fit.warnings())
        .anyMatch(warning -> warning.startsWith("--target-ess 50 was not reached in 5,000 draws"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"state", "draws"})
  void aRunThatIsOutOfTimeGoesOnFromItsLastWholeCheckpoint(String torn) throws IOException {
    Puck puck = paced.warmup(20).draws(20_000);
    List<Row> undisturbed = Saved.draws(fit(puck));
    Paced.reset(200_000);
    Fit early = save(puck.maxTime("1.5s"));
    assertThat(early.warnings()).anyMatch(warning -> warning.startsWith("--max-time ran out"));
    List<Row> first = early.draws().where("chain = 1").collectAsList();
    assertThat(first).hasSizeLessThan(20_000).isEqualTo(undisturbed.subList(0, first.size()));
    String whole =
        checkpoints("state").get(checkpoints("state").size() - 1).getFileName().toString();
    save(puck.maxTime("1.5s"));
    Path last = checkpoints(torn).get(checkpoints(torn).size() - 1);
    Files.write(last, Arrays.copyOf(Files.readAllBytes(last), 30));

    Paced.reset(0);
    assertThat(Saved.draws(save(puck))).isEqualTo(undisturbed);
    assertThat(Saved.record(run).at("/chains/0/resumed-at").asInt())
        .isEqualTo(Integer.parseInt(whole.substring(6, 16)));
  }

  @Test
  void warmupIsKeptButNotForAModelThatHasChanged() {
    List<Row> undisturbed = Saved.draws(fit(paced));
    Paced.reset(10_000_000);
    assertThatThrownBy(() -> save(paced.maxTime("1s")))
        .hasMessageContaining("Repeat the command to go on");
    assertThat(run.resolve("_SUCCESS")).doesNotExist();

    Paced.reset(0);
    Paced.scale = 2;
    assertThatThrownBy(() -> save(paced))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("the model has changed");
    Paced.reset(0);
    assertThat(Saved.draws(save(paced))).isEqualTo(undisturbed);
    assertThat(Saved.record(run).at("/chains/0/resumed-at").asInt()).isBetween(1, 199);
  }

  @Test
  void rowsInAnotherOrderStartAModelOfOnesOwnAgain() {
    Dataset<Row> rows = LocalSpark.penguins();
    paced.draws(10).out(run.toString()).fit(rows);
    paced.draws(20).out(run.toString()).fit(rows.repartition(3));
    assertThat(Saved.record(run).at("/chains/0/resumed-at").asInt()).isZero();
    paced.draws(30).out(run.toString()).fit(rows.repartition(3));
    assertThat(Saved.record(run).at("/chains/0/resumed-at").asInt()).isEqualTo(220);
  }

  private FutureTask<Fit> startSlowFit(Puck puck, String group) throws InterruptedException {
    Paced.reset(1_000_000);
    FutureTask<Fit> slow =
        new FutureTask<>(
            () -> {
              spark.sparkContext().setJobGroup(group, "", false);
              return save(puck.draws(100_000));
            });
    new Thread(slow).start();
    while (Paced.CALLS.get() < 50 && !slow.isDone()) {
      Thread.sleep(10);
    }
    return slow;
  }

  @Test
  void aSecondDriverTakesTheFolderOverAndTheFirstStops() throws InterruptedException {
    FutureTask<Fit> first = startSlowFit(paced.chains(1), "first");
    Fit second = save(mass.draws(50).overwrite());

    assertThatThrownBy(first::get).hasMessageContaining("Another fit has taken over");
    assertThat(Saved.draws(Fit.open(spark, run.toString()))).isEqualTo(Saved.draws(second));
    assertThat(Saved.record(run).get("status").asText()).isEqualTo("not-converged");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void cancellingOrInterruptingEndsTheTasksAndReleasesTheCaches(boolean interrupt)
      throws InterruptedException {
    // One trajectory would take a quarter of an hour.
    FutureTask<Fit> slow =
        startSlowFit(paced.sampler("hmc").steps(1_000_000).stepSize(1e-6), "slow");
    if (interrupt) {
      slow.cancel(true);
    } else {
      spark.sparkContext().cancelJobGroup("slow");
      assertThatThrownBy(slow::get).hasMessageContaining("cancelled");
    }
    Thread.sleep(2000);
    int calls = Paced.CALLS.get();

    assertThat(spark.range(0, 2, 1, 2).count()).isEqualTo(2);
    assertThat(Paced.CALLS).hasValue(calls);
    assertThat(Saved.record(run).get("status").asText()).isEqualTo("failed");
  }

  @ParameterizedTest
  @CsvSource({
    "sex ~ body_mass_g + species,bernoulli,nuts",
    "body_mass_g ~ sex + species,gamma,auto",
    "body_mass_g ~ sex + (1 | batch),student,auto"
  })
  void aWarmStartCostsLessAndGivesThePosteriorOfTodaysData(
      String formula, String family, String sampler) {
    Puck puck = Puck.formula(formula).family(family).sampler(sampler).seed(1).quiet();
    puck = formula.contains("|") ? puck.prior("sd ~ gamma(5, 0.05)") : puck;
    Dataset<Row> today = LocalSpark.penguins().selectExpr("*", "flipper_length_mm % 7 as batch");
    assertThat(puck.out(run.resolve("old").toString()).fit(today.limit(320)).converged()).isTrue();
    Fit warm =
        puck.warmStart(run.resolve("old").toString())
            .out(run.resolve("warm").toString())
            .fit(today);
    Fit cold = puck.seed(2).out(run.resolve("cold").toString()).fit(today);

    Saved.assertAgree(warm, cold);
    assertThat(warm.warnings()).noneMatch(warning -> warning.contains("starts cold"));
    assertThat(Saved.record(run.resolve("warm")).at("/passes/warmup").asDouble())
        .isLessThan(Saved.record(run.resolve("cold")).at("/passes/warmup").asDouble());
  }

  @Test
  void aWarmStartThatCannotHelpIsColdAndOneThatIsMissingIsRefused() {
    save(mass);
    Puck other = Puck.formula("body_mass_g ~ sex").quiet();
    assertThat(fit(other.warmStart(run.toString())).warnings())
        .anyMatch(warning -> warning.endsWith("so this one starts cold."));
    assertThatThrownBy(() -> fit(other.warmStart(run.resolve("absent").toString())))
        .hasMessageStartingWith("--warm-start: ");
    assertThatThrownBy(() -> mass.maxTime("90")).hasMessageContaining("with its unit");
  }

  @Test
  void aWarmStartThatNoLongerSuitsGivesWayToAColdOne() {
    save(paced);
    Paced.scale = 1e-3;
    Path today = run.resolve("today");
    Fit fit = fit(paced.warmup(0).warmStart(run.toString()).out(today.toString()));
    assertThat(Saved.record(today).get("reason").asText())
        .startsWith("the warm start mixed poorly");
    Row x = fit.summary().first();
    assertThat(x.<Double>getAs("sd")).isCloseTo(1e-3, within(5 * x.<Double>getAs("mcse_sd")));
  }
}
