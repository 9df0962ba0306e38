package io.puck.spark;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  /** Each package may use only those before it. */
  private static final List<String> ORDER =
      List.of(
          "math",
          "model",
          "table",
          "diagnostics",
          "sampler",
          "regression",
          "stan",
          "report",
          "spark");

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("io.puck");

  private static String[] patterns(List<String> packages) {
    return packages.stream().map(name -> "io.puck." + name + "..").toArray(String[]::new);
  }

  @Test
  void packagesKeepTheirOrder() {
    noClasses().should().resideOutsideOfPackages(patterns(ORDER)).check(CLASSES);
    for (int i = 1; i < ORDER.size(); i++) {
      noClasses()
          .that()
          .resideInAnyPackage(patterns(ORDER.subList(0, i)))
          .should()
          .dependOnClassesThat()
          .resideInAnyPackage(patterns(ORDER.subList(i, ORDER.size())))
          .check(CLASSES);
    }
    slices().matching("io.puck.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void modelsKnowNoSampler() {
    noClasses()
        .that()
        .resideInAnyPackage("io.puck.regression..", "io.puck.stan..")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("io.puck.sampler..")
        .check(CLASSES);
  }

  @Test
  void coreKnowsNoSparkAndOnlyMathKnowsBreeze() {
    noClasses()
        .that()
        .resideOutsideOfPackage("io.puck.spark..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.spark..", "org.apache.hadoop..")
        .check(CLASSES);
    noClasses()
        .that()
        .resideOutsideOfPackage("io.puck.math")
        .should()
        .dependOnClassesThat()
        .resideInAPackage("breeze..")
        .check(CLASSES);
  }
}
