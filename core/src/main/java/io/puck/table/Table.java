package io.puck.table;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The columns that a model uses, read, checked and typed. The rows stay in their chunks. */
public final class Table implements AutoCloseable {
  /** Row numbers are ints. */
  private static final long MAX_ROWS = 2_000_000_000L;

  private final Chunks chunks;
  final List<Census> censuses;
  private final List<ColumnSurvey> surveys = new ArrayList<>();
  private final Map<String, Column> columns = new LinkedHashMap<>();

  private final List<String> doubts = new ArrayList<>();

  private Table(Chunks chunks, List<String> names) {
    this.chunks = chunks;
    this.censuses = chunks.census();
    for (int chunk = 0; chunk < censuses.size(); chunk++) {
      Fault fault = censuses.get(chunk).origin().fault;
      if (fault != null) {
        throw Places.error(censuses, chunk, fault);
      }
    }
    names.forEach(name -> surveys.add(new ColumnSurvey(censuses, name, surveys.size())));
  }

  public static Table read(Source source, Needs needs) {
    requireColumns(source.columns(), needs.columns());
    return read(
        source,
        needs,
        Stream.concat(needs.factors().stream(), needs.labels().stream())
            .collect(Collectors.toSet()));
  }

  /**
   * Refuses the first row that could not be read, or in which a task finds a fault, and returns any
   * warnings about the rows.
   */
  public static List<String> validate(Chunks chunks, Chunks.Task<Optional<Fault>> check) {
    Table table = new Table(chunks, List.of());
    List<Fault[]> faults = chunks.map(chunk -> check.apply(chunk).stream().toArray(Fault[]::new));
    for (int chunk = 0; chunk < faults.size(); chunk++) {
      if (faults.get(chunk).length > 0) {
        throw Places.error(table.censuses, chunk, faults.get(chunk)[0]);
      }
    }
    return Doubts.ofRows(table.censuses);
  }

  public static void requireColumns(List<String> available, List<String> names) {
    for (String name : names) {
      int count = Collections.frequency(available, name);
      if (count != 1) {
        throw new BadInputException(
            count == 0
                ? unknownColumn(name, available)
                : "The data has "
                    + count
                    + " columns named '"
                    + name
                    + "'. Rename all but one, or for a text file give --duplicates first or"
                    + " --duplicates last.");
      }
    }
  }

  private static Table read(Source source, Needs needs, Set<String> asText) {
    List<String> names = needs.columns();
    Chunks chunks = source.read(names, asText);
    Set<String> needText = new HashSet<>(asText);
    try {
      Table table = new Table(chunks, names);
      table.surveys.stream()
          .filter(ColumnSurvey::isMostlyWords)
          .forEach(survey -> needText.add(survey.name()));
      if (needText.equals(asText)) {
        table.settle(needs.factors(), needs.labels());
        table.doubts.addAll(source.warnings());
        table.dropped().ifPresent(table.doubts::add);
        table.doubts.addAll(
            Doubts.of(table.censuses, table.surveys, table.columns, needs, source.strings()));
        return table;
      }
    } catch (Exception e) {
      chunks.close();
      throw e;
    }
    chunks.close();
    return read(source, needs, needText);
  }

  public static String unknownColumn(String name, List<String> available) {
    return "The data has no column '" + name + "'. " + Spelling.suggest(name, available);
  }

  private void settle(Set<String> factors, Set<String> labels) {
    long complete = censuses.stream().mapToLong(census -> census.completeRows).sum();
    if (rowsRead() == 0) {
      throw new BadInputException("The data has no rows.");
    }
    if (complete == 0) {
      throw new BadInputException(
          "No rows are left: each of the "
              + rowsRead()
              + " has a missing value ("
              + missingByColumn()
              + ")."
              + marks());
    }
    if (complete > MAX_ROWS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT, "The data has %,d rows; the most is %,d.", complete, MAX_ROWS));
    }
    surveys.forEach(
        survey ->
            columns.put(
                survey.name(),
                labels.contains(survey.name())
                    ? survey.settleLabels()
                    : survey.settle(factors.contains(survey.name()), complete)));
  }

  /** The columns by name, in the order asked for. */
  public Map<String, Column> columns() {
    return Collections.unmodifiableMap(columns);
  }

  /** The number of complete rows. */
  public int rows() {
    return censuses.stream().mapToInt(census -> census.completeRows).sum();
  }

  /** By column. */
  public Map<String, Extent> extents() {
    return surveys.stream().collect(Collectors.toMap(ColumnSurvey::name, ColumnSurvey::extent));
  }

  public boolean hasMissing(String column) {
    return surveys.stream()
        .anyMatch(survey -> survey.name().equals(column) && survey.missing() > 0);
  }

  public long rowsRead() {
    return censuses.stream().mapToLong(Census::rows).sum();
  }

  /** Identifies the values in the used columns, in whatever order the rows come. */
  public String fingerprint() {
    return Census.digest(censuses).fingerprint();
  }

  /** Identifies the same values in this order. */
  public String order() {
    return HexFormat.of().toHexDigits(Census.digest(censuses).order());
  }

  /** The rows that were read from each file, complete or not. */
  public Map<String, Long> rowsByFile() {
    return censuses.stream()
        .collect(
            Collectors.groupingBy(
                census -> census.origin().file, Collectors.summingLong(Census::rows)));
  }

  public Chunks chunks() {
    return chunks;
  }

  /** What the user should know about how the rows were read. */
  public List<String> warnings() {
    return List.copyOf(doubts);
  }

  private Optional<String> dropped() {
    return rows() == rowsRead()
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "Dropped %,d of %,d rows for missing values (%s). Fill them in, or leave those"
                    + " columns out, to use all rows.%s",
                rowsRead() - rows(),
                rowsRead(),
                missingByColumn(),
                marks()));
  }

  /** Names a mark that could be a level, as NA is Namibia, in a sentence with a space before it. */
  private String marks() {
    return surveys.stream()
        .filter(survey -> !survey.marks().isEmpty() && survey.hasWords())
        .findFirst()
        .map(
            survey ->
                " In '"
                    + survey.name()
                    + "' the text "
                    + Spelling.list(survey.marks().stream().map(Cells::quote).toList())
                    + " was taken as missing. If it is a real value, give --missing '', or list the"
                    + " true marks.")
        .orElse("");
  }

  public <R extends Serializable> R reduce(Chunks.Task<R> task, Chunks.Merge<R> merge) {
    return chunks.reduce(task, merge);
  }

  /** The small result of a task for each chunk, in order. */
  public <R extends Serializable> List<R> map(Chunks.Task<R> task) {
    return chunks.map(task);
  }

  /**
   * Hands each chunk's slice, with the number of complete rows before it, to {@code sink}.
   *
   * @throws BadInputException for the first row at which a slice failed
   */
  public void gather(Chunks.Task<Slice> task, long bytesPerRow, ObjIntConsumer<Slice> sink) {
    gather(rows(), task, bytesPerRow, sink);
  }

  /** The same for the chunks that have the first few complete rows. */
  public void gather(
      int rows, Chunks.Task<Slice> task, long bytesPerRow, ObjIntConsumer<Slice> sink) {
    int[] starts = starts();
    TreeMap<Integer, Fault> faults = new TreeMap<>();
    chunks.gather(
        (int) Arrays.stream(starts, 0, censuses.size()).filter(start -> start < rows).count(),
        task,
        bytesPerRow,
        (slice, chunk) -> {
          Fault fault = slice.fault();
          if (fault != null) {
            faults.put(chunk, fault);
          } else {
            sink.accept(slice, starts[chunk]);
          }
        });
    if (!faults.isEmpty()) {
      throw Places.error(censuses, faults.firstKey(), faults.firstEntry().getValue());
    }
  }

  /**
   * Looks for a slice that fails.
   *
   * @throws BadInputException for the first row at which one did
   */
  public void check(Chunks.Task<Slice> task) {
    validate(chunks, chunk -> Optional.ofNullable(task.apply(chunk).fault()));
  }

  /** Regroups the slices into shards of a fixed number of complete rows. */
  public <S> Shards<S> shard(Chunks.Task<Slice> task, int rowsEach, Sharding.Assembly<S> assembly) {
    return chunks.shard(new Sharding<>(starts(), rowsEach, task, assembly));
  }

  /** The complete rows before each chunk. */
  private int[] starts() {
    int[] starts = new int[censuses.size() + 1];
    for (int chunk = 0; chunk < censuses.size(); chunk++) {
      starts[chunk + 1] = starts[chunk] + censuses.get(chunk).completeRows;
    }
    return starts;
  }

  @Override
  public void close() {
    chunks.close();
  }

  private String missingByColumn() {
    return Spelling.list(
        surveys.stream()
            .filter(survey -> survey.missing() > 0)
            .map(survey -> survey.missing() + " in '" + survey.name() + "'")
            .toList());
  }
}
