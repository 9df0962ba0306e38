package io.puck.spark.store;

import io.puck.diagnostics.Summary;
import java.util.List;
import java.util.function.Function;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A finished run, fresh or read from its folder. Its draws are made on demand. */
public record Run(
    List<Summary> summaries,
    boolean converged,
    List<String> warnings,
    long seed,
    Function<SparkSession, Dataset<Row>> draws) {}
