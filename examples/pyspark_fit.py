"""Fits a regression to a PySpark DataFrame through the Java API. Takes the penguins file."""

import sys

from pyspark.sql import DataFrame, SparkSession


def main(path: str) -> None:
    spark = SparkSession.builder.getOrCreate()
    penguins = spark.read.csv(path, header=True, inferSchema=True, nullValue="NA")

    jvm = spark._jvm
    assert jvm is not None, "Puck needs a classic session, not Spark Connect"
    fit = (
        jvm.io.puck.spark.Puck.formula("body_mass_g ~ flipper_length_mm + species + sex")
        .prior("b ~ normal(0, 2000)")
        .seed(1)
        .fit(penguins._jdf)
    )

    print("converged:", fit.converged())
    DataFrame(fit.summary(), spark).select("variable", "mean", "sd", "rhat").show(truncate=False)
    DataFrame(fit.predict(penguins._jdf), spark).select("body_mass_g", "mean", "pred_q95").show(3)


if __name__ == "__main__":
    main(sys.argv[1])
