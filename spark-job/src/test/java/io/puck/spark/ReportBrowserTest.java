package io.puck.spark;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens reports in headless Chromium. Without it the tests are skipped, unless -Dbrowser=true is
 * given.
 */
class ReportBrowserTest {
  private static final String HOSTILE = "<script>document.title='hacked'</script>";

  /** A page that holds the report in a frame, and writes down what the browser made of it. */
  private static final String PROBE =
      """
      <iframe src="run/report.html" width="1200" height="800" onload="
        const page = this.contentDocument, all = s => [...page.querySelectorAll(s)];
        const drawn = s => all(s).filter(e => e.getBBox().width + e.getBBox().height > 0).length;
        document.getElementById('seen').textContent = JSON.stringify({
          title: page.title, first: page.body.firstElementChild.innerText, text: page.body.innerText,
          headings: all('h2').map(e => e.innerText).join(), firstRow: all('td')[0].innerText,
          foreign: all('script, link, img, iframe, [src], [href]').length + this.contentWindow.performance.getEntriesByType('resource').length,
          figures: all('svg').length, blank: all('svg').filter(e => !e.querySelector('path:not(.grid)')).length,
          divergent: drawn('.divergent'), traces: drawn('.trace'), observed: drawn('.observed'),
          overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth });
      "></iframe><pre id="seen"></pre>
      """;

  @TempDir Path folder;
  private final SparkSession spark = LocalSpark.session();

  @BeforeAll
  static void findBrowser() {
    boolean found =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getenv("PATH"))
            .anyMatch(each -> Files.isExecutable(Path.of(each, "chromium")));
    assumeTrue(found || Boolean.getBoolean("browser"));
  }

  private String out() {
    return folder.resolve("run").toString();
  }

  private JsonNode open() throws IOException, InterruptedException {
    Path probe = Files.writeString(folder.resolve("probe.html"), PROBE);
    Path dom = folder.resolve("dom.html");
    Process browser =
        new ProcessBuilder(
                "chromium",
                "--headless",
                // Chromium will not start its sandbox as root.
                System.getProperty("user.name").equals("root")
                    ? "--no-sandbox"
                    : "--no-default-browser-check",
                "--disable-gpu",
                "--no-first-run",
                "--disable-background-networking",
                "--host-resolver-rules=MAP * ~NOTFOUND",
                "--allow-file-access-from-files",
                "--user-data-dir=" + folder.resolve("profile"),
                "--dump-dom",
                probe.toUri().toString())
            .redirectOutput(dom.toFile())
            .redirectError(ProcessBuilder.Redirect.DISCARD)
            .start();
    if (!browser.waitFor(2, TimeUnit.MINUTES)) {
      browser.destroyForcibly();
    }
    String seen = Files.readString(dom).replaceFirst("(?s).*<pre id=\"seen\">(.*)</pre>.*", "$1");
    JsonNode page =
        new ObjectMapper()
            .readTree(seen.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&"));
    assertThat(page.get("headings").asText())
        .endsWith("Traces, ranks and densities,Pairs,Energy,The run");
    assertThat(Stream.of("foreign", "blank", "overflow").map(field -> page.get(field).asInt()))
        .containsOnly(0);
    return page;
  }

  @Test
  void aGoodRunShowsEverythingAndKeepsALevelAsText() throws IOException, InterruptedException {
    Dataset<Row> data =
        spark
            .range(0, 600, 1, 2)
            .selectExpr(
                "if(id % 2 = 0, '!', \"" + HOSTILE + "\") AS f",
                "if(id % 30 = 0, '<script>', id % 30) AS g",
                "randn(1) + sin(id % 30) AS y");
    Puck.formula("y ~ f + (1 | g)").seed(1).quiet().out(out()).fit(data);
    JsonNode page = open();
    assertThat(page.get("first").asText()).startsWith("Converged");
    assertThat(page.get("title").asText()).startsWith("Puck: y ~ f");
    assertThat(page.get("text").asText())
        .contains("r_g[<script>,Intercept]", "b_f<script>document.title");
    assertThat(page.get("headings").asText())
        .startsWith(
            "Coefficients,Effects,Intervals,Group effects,Other variables,Predictive check,");
    assertThat(page.get("traces").asInt()).isEqualTo(40);
    assertThat(page.get("observed").asInt()).isEqualTo(1);
    assertThat(page.get("divergent").asInt()).isZero();
  }

  @Test
  void aFailedFitShowsItsFailedCheckAndThenItsCoefficients()
      throws IOException, InterruptedException {
    Dataset<Row> data =
        spark
            .range(0, 600, 1, 2)
            .selectExpr("id % 100 AS g", "sin(id) AS x", "exp(randn(1) + sin(id % 100)) AS y");
    Puck.formula("y ~ x + (1 | g)")
        .draws(30)
        .warmup(30)
        .sampler("nuts")
        .seed(1)
        .quiet()
        .out(out())
        .fit(data);
    JsonNode page = open();
    assertThat(page.get("first").asText()).startsWith("Not converged");
    assertThat(page.get("headings").asText())
        .startsWith("Failed predictive check,Coefficients,Effects");
    assertThat(page.get("text").asText()).contains("y by x", "Intercept by g");
  }

  @Test
  void theCentredEightSchoolsFailFirstAndShowTheirDivergences()
      throws IOException, InterruptedException {
    Path examples = LocalSpark.ROOT.resolve("examples/stan");
    String centred =
        Files.readString(examples.resolve("schools.stan"))
            .replace("<offset=mu, multiplier=tau>", "");
    Puck.stanCode(centred)
        .sampler("nuts")
        .seed(1)
        .quiet()
        .out(out())
        .fit(spark, examples.resolve("schools.json").toString());
    JsonNode page = open();
    assertThat(page.get("first").asText()).startsWith("Not converged").contains("diverged");
    assertThat(page.get("divergent").asInt()).isEqualTo(6);
  }

  @Test
  void amongThousandsTheWorstComesFirst() throws IOException, InterruptedException {
    Puck.stanCode(
            "parameters { real x; } model { target += log_sum_exp(-square(x - 30), -square(x +"
                + " 30)); }\n"
                + "generated quantities { array[3000] real fine = normal_rng(zeros_vector(3000),"
                + " 1); }")
        .seed(1)
        .draws(300)
        .quiet()
        .out(out())
        .fit(spark);
    JsonNode page = open();
    assertThat(page.get("firstRow").asText()).isEqualTo("x");
    assertThat(page.get("text").asText()).contains("500 of the 3,001 variables");
    assertThat(Files.size(folder.resolve("run/report.html"))).isLessThan(1_000_000);
  }
}
