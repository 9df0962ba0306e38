package io.puck.spark.offer;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import io.puck.spark.Fit;
import io.puck.spark.LocalSpark;
import io.puck.spark.Puck;
import io.puck.spark.Released;
import io.puck.spark.cli.Main;
import io.puck.spark.ml.PuckEstimator;
import java.io.IOException;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.spark.ml.param.Param;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.types.StructField;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** This build still offers all that each release did. See docs/compatibility.md. */
class ReleasedOfferTest {
  private static final Path RECORDS = Path.of("src/test/resources/offer");
  private static final List<String> PACKAGES =
      List.of("io.puck.model", "io.puck.spark", "io.puck.spark.ml");

  @Test
  void nothingThatWasReleasedIsBroken(@TempDir Path scratch) throws IOException {
    Offer offer = present(scratch);
    Files.write(Path.of("target/offer.txt"), offer.lines());
    try (Stream<Path> files = Files.list(RECORDS)) {
      List<Path> records = files.sorted().toList();
      assertThat(records).isNotEmpty();
      for (Path record : records) {
        List<String> breaks = offer.breaks(Files.readAllLines(record));
        assertThat(breaks)
            .withFailMessage(
                "Programs written for the release in %s would break:%n%s",
                record, String.join("\n", breaks))
            .isEmpty();
      }
    }
  }

  static Offer present(Path scratch) throws IOException {
    Offer offer = new Offer();
    describeClasses(offer);
    describeParams(offer);
    describeResults(offer);
    offer.add(Main.class.getName(), "entry point");
    Choices.describe(offer);
    Flags.describe(offer, "puck", new CommandLine(Main.class).getCommandSpec());
    ExitCodes.describe(offer, scratch);
    Pattern.compile("\\$\\{?(PUCK_\\w+|JAVA_HOME)")
        .matcher(Files.readString(LocalSpark.ROOT.resolve("bin/puck")))
        .results()
        .forEach(match -> offer.add("bin/puck", "reads " + match.group(1)));
    return offer;
  }

  private static void describeClasses(Offer offer) {
    new ClassFileImporter()
        .withImportOption(new ImportOption.DoNotIncludeTests()).importPackages(PACKAGES).stream()
            .filter(type -> PACKAGES.contains(type.getPackageName()))
            .map(JavaClass::reflect)
            .filter(ReleasedOfferTest::isPublic)
            .forEach(type -> Signatures.describe(offer, type.getName(), type));
  }

  private static boolean isPublic(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && (type.getEnclosingClass() == null || isPublic(type.getEnclosingClass()));
  }

  /** A saved pipeline has a stage's parameters by name, and leaves out those that are not set. */
  private static void describeParams(Offer offer) {
    PuckEstimator stage = new PuckEstimator();
    for (Param<?> param : stage.params()) {
      offer.add(
          PuckEstimator.class.getName(),
          "param "
              + param.name()
              + " of type "
              + param.getClass().getSimpleName()
              + " with "
              + defaultOf(stage, param));
    }
  }

  /** A parameter that is not set falls to the defaults of a fit. Programs use columns by name. */
  private static void describeResults(Offer offer) {
    String data = Released.named("padded").path("data.csv");
    SparkSession spark = LocalSpark.session();
    Fit fit = Puck.formula("y ~ x").seed(1).quiet().fit(spark, data);
    Dataset<Row> rows = spark.read().option("header", true).csv(data);
    List<Row> draws = fit.draws().select("chain", "draw").collectAsList();
    for (String index : List.of("chain", "draw")) {
      long count = draws.stream().map(row -> row.getAs(index)).distinct().count();
      offer.add(Puck.class.getName(), index + "s defaults to " + count);
    }
    Map.of(
            "draws()", fit.draws(),
            "summary()", fit.summary(),
            "groups()", fit.groups(),
            "predict(rows)", fit.predict(rows).drop(rows.columns()),
            "loo().pointwise()", fit.loo().pointwise())
        .forEach(
            (call, result) -> {
              for (StructField column : result.schema().fields()) {
                offer.add(
                    Fit.class.getName(),
                    call
                        + " of y ~ x has "
                        + column.name()
                        + " "
                        + column.dataType().simpleString());
              }
            });
  }

  private static <T> String defaultOf(PuckEstimator stage, Param<T> param) {
    return stage.hasDefault(param)
        ? "the default " + param.jsonEncode(stage.getOrDefault(param))
        : "no default";
  }
}
