package io.puck.spark.input;

import io.puck.spark.files.InputFile;
import io.puck.table.Source;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** A source whose rows the executors read. */
public interface SparkSource extends Source {
  @Override
  SparkChunks read(List<String> columns, Set<String> asText);

  /**
   * Reads the same, and carries every column's cells along.
   *
   * @param typed whether the cells must be Spark's values for their types, and not as they were
   *     read
   */
  Carried carry(List<String> columns, Set<String> asText, boolean typed);

  /** The files and folders that it reads, as far as they are known. */
  List<String> locations();

  /** What a run's record says of the files, given the rows that were read from each. */
  Map<String, Object> inventory(Map<String, Long> rowsByFile);

  static Map<String, Object> inventory(List<InputFile> files, Map<String, Long> rowsByFile) {
    List<Map<String, Object>> entries = new ArrayList<>();
    for (InputFile file : files) {
      Map<String, Object> entry = new LinkedHashMap<>();
      entry.put("path", file.name());
      entry.put("bytes", file.length());
      entry.put("rows", rowsByFile.getOrDefault(file.name(), 0L));
      entries.add(entry);
    }
    return new TreeMap<>(
        Map.of("files", entries, "bytes", files.stream().mapToLong(InputFile::length).sum()));
  }
}
