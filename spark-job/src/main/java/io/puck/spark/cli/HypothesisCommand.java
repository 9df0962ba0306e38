package io.puck.spark.cli;

import io.puck.spark.files.InputFile;
import io.puck.spark.score.Hypotheses;
import io.puck.spark.store.Run;
import io.puck.spark.store.TableOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code puck hypothesis}. */
@Command(
    name = "hypothesis",
    description = "Estimate expressions in a run's variables, or weigh claims about them.")
final class HypothesisCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "RUN", description = "The run folder.")
  String folder = "";

  @Parameters(
      index = "1..*",
      arity = "1..*",
      paramLabel = "HYPOTHESIS",
      description = "Such as 'exp(b_x)' or 'b_x > b_z'.")
  List<String> hypotheses = new ArrayList<>();

  @Mixin ProbsFlag probs = new ProbsFlag();

  @Option(
      names = "--out",
      paramLabel = "OUT",
      description = "Saves the answers: as CSV if it ends in .csv, else as Parquet.")
  @Nullable String out;

  @Option(names = "--overwrite", description = "Replace the table that --out holds.")
  boolean overwrite;

  @Override
  public Integer call() {
    Run run = QuestionFlags.open(folder);
    Optional<TableOutput> output =
        Optional.ofNullable(out)
            .map(
                name ->
                    new TableOutput(
                        name,
                        overwrite,
                        Pattern.compile(",hypothesis,mean,sd,.*,evidence_ratio,$"),
                        InputFile.configuration()));
    output.ifPresent(
        each -> each.requireApart(List.of(run.record().dataPath()), "the run's training data"));
    Hypotheses answers = Hypotheses.of(run, hypotheses, probs.quantiles());
    output.ifPresent(
        each ->
            Sessions.with(
                false,
                spark -> {
                  each.write(
                      spark,
                      answers.schema(),
                      spark.createDataFrame(answers.rows(), answers.schema()).toJavaRDD(),
                      answers.rows().size(),
                      () -> {});
                  return true;
                }));
    System.out.print(Answers.format(answers.schema(), answers.rows(), answers.rows().size()));
    return 0;
  }
}
