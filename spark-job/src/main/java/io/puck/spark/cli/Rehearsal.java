package io.puck.spark.cli;

/**
 * Fits a CSV file, a Parquet one and a Stan program, so that the launcher can archive the classes
 * that they load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the folder of examples, and a scratch folder. */
  public static void main(String[] arguments) {
    String first = arguments[1] + "/csv";
    Main.run(
        "fit",
        "--data",
        arguments[0] + "/penguins.csv",
        "--formula",
        "sex ~ body_mass_g + species",
        "--family",
        "bernoulli",
        "--out",
        first);
    Main.run(
        "fit",
        "--data",
        first + "/draws",
        "--formula",
        "lp__ ~ b_Intercept + draw",
        "--sampler",
        "nuts",
        "--out",
        arguments[1] + "/parquet");
    Main.run(
        "fit",
        "--stan",
        arguments[0] + "/stan/schools.stan",
        "--data",
        arguments[0] + "/stan/schools.json",
        "--out",
        arguments[1] + "/stan");
  }
}
