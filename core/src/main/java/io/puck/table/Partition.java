package io.puck.table;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * A table's rows in groups, by the value in its last column. Rows that have none are in no group.
 */
@SuppressWarnings("NonApiType") // A task's result must be serializable.
public final class Partition {
  private static final int MOST_GROUPS = 100_000;

  private final Table table;
  private final Column by;
  private final List<String> labels;
  private final int[] sizes;

  /** One group's rows of one chunk, without the last column. They keep their places in the file. */
  public record Share(int group, Chunk rows) {}

  public Partition(Table table, String column) {
    this.table = table;
    this.by = requireNonNull(table.columns().get(column));
    Column shipped = by;
    HashMap<String, Integer> counts =
        table.reduce(chunk -> count(shipped, chunk), Partition::merge);
    if (counts.size() > MOST_GROUPS) {
      throw new BadInputException(
          String.format(
              Locale.ROOT,
              "--by %s makes more than %,d groups, the most that one fit may have.",
              column,
              MOST_GROUPS));
    }
    this.labels = counts.keySet().stream().sorted(by.type().order()).toList();
    this.sizes = labels.stream().mapToInt(counts::get).toArray();
  }

  private static int[] labelled(Column by, Chunk chunk) {
    return IntStream.range(0, chunk.rows)
        .filter(row -> !chunk.isMissing(by.index(), row))
        .toArray();
  }

  private static HashMap<String, Integer> count(Column by, Chunk chunk) {
    HashMap<String, Integer> counts = new HashMap<>();
    for (String label : by.labels(chunk, labelled(by, chunk))) {
      counts.merge(label, 1, Integer::sum);
    }
    return counts;
  }

  /** Stops growing once it is past the limit. */
  private static HashMap<String, Integer> merge(
      HashMap<String, Integer> all, HashMap<String, Integer> more) {
    if (all.size() <= MOST_GROUPS) {
      more.forEach((label, count) -> all.merge(label, count, Integer::sum));
    }
    return all;
  }

  /** What is doubtful about the groups' names. */
  public List<String> warnings() {
    return Doubts.ofLevels(by.name(), labels);
  }

  /** In sorted order, which numbers the groups from 0. */
  public List<String> labels() {
    return labels;
  }

  /** Rows with missing values included. */
  public int size(int group) {
    return sizes[group];
  }

  /** The work that cuts each of the table's chunks. */
  public Chunks.Placed<List<Share>> splitter() {
    Map<String, Integer> numbers = new HashMap<>();
    labels.forEach(label -> numbers.put(label, numbers.size()));
    Column shipped = by;
    Places.Offset[] offsets = Places.offsets(table.censuses);
    return (chunk, position) -> {
      int[] rows = labelled(shipped, chunk);
      String[] labels = shipped.labels(chunk, rows);
      Map<String, IntStream.Builder> byLabel = new HashMap<>();
      for (int i = 0; i < rows.length; i++) {
        byLabel.computeIfAbsent(labels[i], label -> IntStream.builder()).add(rows[i]);
      }
      return byLabel.entrySet().stream()
          .map(
              each ->
                  new Share(
                      requireNonNull(numbers.get(each.getKey())),
                      chunk.excerpt(
                          each.getValue().build().toArray(),
                          shipped.index(),
                          chunk.origin.at(offsets[position]))))
          .toList();
    };
  }

  /** One group's shares, in order, as a table of their own. */
  public static Table table(List<Chunk> shares, Needs needs) {
    return Table.read(
        new Source() {
          @Override
          public List<String> columns() {
            return needs.columns();
          }

          @Override
          public Chunks read(List<String> columns, Set<String> asText) {
            return Chunks.inMemory(shares);
          }
        },
        needs);
  }
}
