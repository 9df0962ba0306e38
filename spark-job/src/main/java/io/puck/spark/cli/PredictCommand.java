package io.puck.spark.cli;

import io.puck.spark.score.Predictions;
import io.puck.spark.store.Run;
import io.puck.spark.store.TableOutput;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code puck predict}. */
@Command(
    name = "predict",
    description = "Add a fitted formula's predictions to the rows of a table.")
final class PredictCommand implements Callable<Integer> {
  private static final String OWN =
      ",mean,sd,(q[\\d_]+,)+(pred_q[\\d_]+,)+|(?<!,rows),draw,mean,pred,";

  @Mixin QuestionFlags question = new QuestionFlags();

  @Option(
      names = "--out",
      required = true,
      paramLabel = "OUT",
      description = "One CSV file if it ends in .csv, and otherwise a folder of Parquet.")
  String out = "";

  @Override
  public Integer call() {
    Run run = question.run();
    Predictions predictions = new Predictions(run, question.query(List.of(), null, false));
    TableOutput output = question.output(out, OWN, run);
    question.withRows(
        run, Optional.of(output), (spark, source) -> predictions.write(spark, source, output));
    System.err.println("The predictions are in " + out + ".");
    return 0;
  }
}
