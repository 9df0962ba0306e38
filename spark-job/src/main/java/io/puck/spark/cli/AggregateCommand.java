package io.puck.spark.cli;

import io.puck.spark.score.Aggregate;
import io.puck.spark.score.Aggregation;
import io.puck.spark.score.Query;
import io.puck.spark.store.Run;
import io.puck.spark.store.TableOutput;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The commands that add predictions up over the rows of a table. */
abstract class AggregateCommand implements Callable<Integer> {
  private static final String SUMS =
      ",rows,(mean,sd,(q[\\d_]+,)+(pred_sd,.*)?|draw,mean,(pred,)?)$";
  private static final String SIMULATE =
      "Give the interval of new observations too, which has their noise.";

  @Mixin QuestionFlags question = new QuestionFlags();

  @Option(
      names = "--by",
      split = ",",
      paramLabel = "COLUMN",
      description = "Give an answer for each combination of these columns' values.")
  List<String> by = new ArrayList<>();

  @Option(
      names = "--weights",
      paramLabel = "COLUMN",
      description = "How many units each row stands for (default 1).")
  @Nullable String weights;

  @Option(
      names = "--out",
      paramLabel = "OUT",
      description = "Saves the answer: as CSV if it ends in .csv, else as Parquet.")
  @Nullable String out;

  /** {@code puck average}. */
  @Command(
      name = "average",
      description = "Average a fitted formula's predictions over the rows of a table.")
  static final class Average extends AggregateCommand {
    @Option(names = "--simulate", description = SIMULATE)
    boolean simulate;

    @Override
    public Integer call() {
      return answer(new Aggregate.Average(), simulate, SUMS);
    }
  }

  /** {@code puck total}. */
  @Command(
      name = "total",
      description = "Add up a fitted formula's predictions over the rows of a table.")
  static final class Total extends AggregateCommand {
    @Option(names = "--simulate", description = SIMULATE)
    boolean simulate;

    @Override
    public Integer call() {
      return answer(new Aggregate.Total(), simulate, SUMS);
    }
  }

  /** {@code puck lift}. */
  @Command(
      name = "lift",
      description =
          "Find how the average prediction changes when a column is set to one value and not"
              + " another.")
  static final class Lift extends AggregateCommand {
    @Option(
        names = "--set",
        required = true,
        paramLabel = "COLUMN",
        description = "The column to set in every row.")
    String column = "";

    @Option(
        names = "--from",
        required = true,
        paramLabel = "VALUE",
        description = "Its value to compare with.")
    String from = "";

    @Option(
        names = "--to",
        required = true,
        paramLabel = "VALUE",
        description = "Its value whose lift is wanted.")
    String to = "";

    @Override
    public Integer call() {
      return answer(
          new Aggregate.Lift(column, from, to), false, ",rows,(draw,)?mean_from,mean_to,mean,");
    }
  }

  int answer(Aggregate aggregate, boolean simulate, String own) {
    Query query = question.query(by, weights, simulate);
    Run run = question.run();
    Optional<TableOutput> output =
        Optional.ofNullable(out).map(name -> question.output(name, own, run));
    question.withRows(
        run,
        output,
        (spark, source) -> {
          Aggregation answer = Aggregation.of(spark, run, query, aggregate, source);
          output.ifPresent(
              each -> each.write(spark, answer.schema(), answer.rows(), answer.count(), () -> {}));
          System.out.print(
              Answers.format(
                  answer.schema(), answer.rows().take(Answers.MOST_PRINTED), answer.count()));
          return answer.warnings();
        });
    return 0;
  }
}
