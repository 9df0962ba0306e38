package io.puck.spark.cli;

import io.puck.spark.input.Rereading;
import io.puck.spark.job.StanSpec;
import io.puck.spark.score.Generation;
import io.puck.spark.score.Query;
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

/** {@code puck generate}. */
@Command(
    name = "generate",
    description =
        "Work out a Stan program's generated quantities for new data, from a run's draws.")
final class GenerateCommand implements Callable<Integer> {
  private static final Pattern OWN =
      Pattern.compile(",variable,(mean,sd,(q[\\d_]+,)+|draw,value,)$");

  @Parameters(paramLabel = "RUN", description = "The run folder.")
  String folder = "";

  @Option(
      names = "--stan",
      required = true,
      paramLabel = "FILE",
      description = "A program with the same parameters as the run's.")
  String stan = "";

  @Mixin ProgramFlags flags = new ProgramFlags();

  @Option(
      names = "--save",
      paramLabel = "NAME",
      split = ",",
      description = "The variables to give (default: the generated quantities).")
  List<String> saved = new ArrayList<>();

  @Mixin FormFlags form = new FormFlags();

  @Option(
      names = "--out",
      paramLabel = "OUT",
      description = "Saves the answer: as CSV if it ends in .csv, else as Parquet.")
  @Nullable String out;

  @Override
  public Integer call() {
    Run run = QuestionFlags.open(folder);
    StanSpec spec = flags.compile(stan);
    for (String name : saved) {
      spec = spec.withSaved(name.strip());
    }
    StanSpec program = spec;
    Query query = form.query(null, List.of(), null, false);
    Optional<TableOutput> output =
        Optional.ofNullable(out).map(name -> form.output(name, OWN, flags.data, run));
    return Sessions.with(
        false,
        spark ->
            Rereading.until(
                () -> {
                  Generation answer =
                      Generation.of(
                          spark,
                          run,
                          program,
                          query,
                          flags.table(spark, run.record().conventions(spark)));
                  answer.warnings().forEach(warning -> System.err.println("Warning: " + warning));
                  output.ifPresent(
                      each ->
                          each.write(
                              spark, answer.schema(), answer.rows(), answer.count(), () -> {}));
                  System.out.print(
                      Answers.format(
                          answer.schema(),
                          answer.rows().take(Answers.MOST_PRINTED),
                          answer.count()));
                  return 0;
                },
                System.err::println));
  }
}
