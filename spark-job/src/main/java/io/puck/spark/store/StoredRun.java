package io.puck.spark.store;

import io.puck.diagnostics.Draws;
import io.puck.diagnostics.Summary;
import io.puck.model.BadInputException;
import io.puck.regression.design.Calibration;
import io.puck.report.GroupTables;
import io.puck.report.SummaryCsv;
import io.puck.sampler.chain.Chain;
import io.puck.spark.input.Sources;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/** A finished run in its folder. Its draws and its report are fetched on demand. */
final class StoredRun implements Run {
  private final Folder folder;
  private final RunRecord record;
  private final Optional<GroupTables> groups;
  private final List<Summary> summaries;

  StoredRun(Folder folder, RunRecord record) {
    this.folder = folder;
    this.record = record;
    String summary = folder.read(RunFolder.SUMMARY);
    this.groups =
        record.texts("request").containsKey("by")
            ? Optional.of(GroupTables.parse(folder.read(RunFolder.GROUPS), summary, folder.name()))
            : Optional.empty();
    this.summaries =
        groups
            .map(GroupTables::summaries)
            .orElseGet(() -> SummaryCsv.parse(summary, folder.name() + "/" + RunFolder.SUMMARY));
  }

  @Override
  public RunRecord record() {
    return record;
  }

  @Override
  public List<Summary> summaries() {
    return summaries;
  }

  @Override
  public Optional<GroupTables> groups() {
    return groups;
  }

  @Override
  public GroupDraws groupDraws() {
    return new GroupDraws(folder);
  }

  @Override
  public Optional<Calibration> model() {
    return Optional.of(RunFolder.MODEL)
        .filter(folder::has)
        .map(file -> ModelFile.parse(folder.read(file), folder.name() + "/" + file));
  }

  @Override
  public Optional<Ending> ending() {
    return Ending.read(folder);
  }

  private List<String> chainFiles() {
    List<String> files = folder.files(RunFolder.DRAWS, RunFolder.PARTS);
    if (!String.valueOf(files.size()).equals(record.texts("settings").get("chains"))) {
      throw new BadInputException(
          "The run in "
              + folder.name()
              + " has lost some of its draws. Repeat its command with --overwrite.");
    }
    return files;
  }

  @Override
  public Draws columns(Predicate<String> wanted) {
    List<Draws> chains = chainFiles().stream().map(file -> folder.readDraws(file, wanted)).toList();
    return new Draws(
        chains.get(0).names(), chains.stream().map(chain -> chain.chains().get(0)).toList());
  }

  @Override
  public DrawSet drawSet() {
    List<String> names =
        Stream.concat(Chain.STATISTICS.stream(), summaries.stream().map(Summary::variable))
            .toList();
    List<String> files = chainFiles();
    return new DrawSet(
        names,
        files.stream().map(file -> chain(folder, file, names)).toList(),
        folder.readDraws(files.get(0), names.get(0)::equals).length());
  }

  private static Columns chain(Folder folder, String file, List<String> names) {
    return (column, width, row, height) ->
        Columns.of(
                folder
                    .readDraws(file, new HashSet<>(names.subList(column, column + width))::contains)
                    .chains()
                    .get(0),
                0)
            .read(0, width, row, height);
  }

  @Override
  public Dataset<Row> draws(SparkSession spark) {
    return spark
        .read()
        .option("mergeSchema", groups.isPresent())
        .parquet(Sources.escapeGlob(folder.uri(RunFolder.DRAWS)));
  }

  @Override
  public String report() {
    return folder.read(RunFolder.REPORT);
  }

  @Override
  public void writeTo(RunFolder other) {
    RunFolder.results(folder).forEach(file -> folder.copyTo(other.folder, file));
  }
}
