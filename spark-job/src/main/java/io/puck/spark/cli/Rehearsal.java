package io.puck.spark.cli;

/**
 * Fits a CSV file and then a Parquet one, so that the launcher can archive the classes that they
 * load.
 */
public final class Rehearsal {
  private Rehearsal() {}

  /** Takes the path of the penguins example, and a scratch folder. */
  public static void main(String[] arguments) {
    String first = arguments[1] + "/csv";
    Main.run(
        "fit",
        "--data",
        arguments[0],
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
  }
}
