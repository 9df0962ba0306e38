package io.puck.spark.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.puck.spark.Fit;
import io.puck.spark.LocalSpark;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Runs that earlier releases wrote. */
class StoredRunTest extends Commands {
  @Test
  void theStoredRunOfFormatOneOpensWhole() {
    Fit fit = Fit.open(LocalSpark.session(), "src/test/resources/runs/format-1");
    assertThat(fit.seed()).isEqualTo(1);
    assertThat(fit.warnings()).anyMatch(warning -> warning.startsWith("Dropped 11"));
    assertThat(fit.draws().count()).isEqualTo(40);
    assertThat(fit.draws().selectExpr("avg(sigma)").first().getDouble(0))
        .isCloseTo(fit.summary().where("variable = 'sigma'").first().getDouble(1), within(1e-9));
    assertThat(fit.report()).contains("<h1>");
    assertThat(fit.predict(LocalSpark.penguins()).where("mean > 0").count()).isEqualTo(333);
    assertThat(fit.loo(LocalSpark.PENGUINS).elpd()).isNegative();

    Fit groups = Fit.open(LocalSpark.unsplit(), "src/test/resources/runs/format-1-by");
    assertThat(List.of(groups.groups().count(), groups.summary().count(), groups.draws().count()))
        .containsExactly(3L, 9L, 30L);
  }

  @Test
  void theStoredRunOfFormatOneCanBeExtended() throws IOException {
    Fit stored = Fit.open(LocalSpark.session(), "src/test/resources/runs/format-1");
    stored.save(folder.resolve("run").toString());
    assertThat(fit(LocalSpark.PENGUINS, "--chains", 2, "--draws", 30, "--sampler", "nuts").err())
        .contains("Extending the finished run");
    assertThat(
            Fit.open(LocalSpark.session(), folder.resolve("run").toString())
                .draws()
                .where("draw <= 20")
                .collectAsList())
        .hasSameElementsAs(stored.draws().collectAsList());
  }
}
