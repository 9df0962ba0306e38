package io.puck.spark.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.puck.spark.LocalSpark;
import io.puck.spark.ParquetFiles;
import io.puck.spark.files.FileSystems;
import io.puck.table.Cells;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hive.ql.exec.vector.BytesColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.DoubleColumnVector;
import org.apache.hadoop.hive.ql.exec.vector.VectorizedRowBatch;
import org.apache.orc.OrcFile;
import org.apache.orc.TypeDescription;
import org.apache.orc.Writer;

/** Random rows, which it saves in a random format, layout and spelling. */
final class RandomTable {
  /** The levels of k, and the names of their folders. */
  private static final Map<String, String> KEYS =
      new TreeMap<>(Map.of("01", "01", "1", "1", "a/b c", "a%2Fb%20c", "é", "%C3%A9"));

  private static final List<String> WORDS =
      List.of(
          "007",
          "7",
          "7.0",
          "1.10",
          "1e3",
          "crème",
          "a,b",
          "a;b",
          "a\tb",
          "say \"hi\"",
          "\"",
          "two\nlines",
          "1,2,3\n4,5,6",
          "back\\slash",
          "{\"a\":1}",
          "]",
          "x y",
          "#1");

  /** Null where x is missing. */
  record Observation(Double x, String g, String k, String note) {}

  final List<Observation> rows = new ArrayList<>();
  final List<Path> files = new ArrayList<>();
  private final Random random;
  private final String format;

  RandomTable(long seed) {
    this.random = new Random(new java.util.SplittableRandom(seed).nextLong());
    this.format = pick("csv", "csv", "json", "parquet", "orc");
    for (int i = pick(3, 40, 400); i > 0; i--) {
      Double x =
          i > 1 && random.nextInt(10) == 0
              ? null
              : pick(
                  (double) random.nextInt(100),
                  random.nextGaussian(),
                  1e-9 * random.nextGaussian());
      rows.add(new Observation(x, pick(WORDS), pick(List.copyOf(KEYS.keySet())), pick(WORDS)));
    }
  }

  @SafeVarargs
  private <T> T pick(T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }

  /** Returns a path or a glob that stands for all the rows. */
  String save(Path root) throws IOException {
    boolean partitioned = random.nextBoolean();
    int pieces = pick(1, 3);
    Map<String, List<Observation>> parts = new TreeMap<>();
    List<String> names =
        List.of(
            pick("a", "part-00000", "12:30"),
            pick("b", "2021/b", "x [1]/deep/b"),
            pick("c", "c 50%"));
    for (Observation row : rows) {
      String name =
          (partitioned ? "k=" + KEYS.get(row.k) + "/" : "") + names.get(random.nextInt(pieces));
      parts.computeIfAbsent(name, key -> new ArrayList<>()).add(row);
    }
    for (Map.Entry<String, List<Observation>> part : parts.entrySet()) {
      Path file = root.resolve(part.getKey() + pick("." + format, ".dat"));
      Files.createDirectories(file.getParent());
      List<String> columns =
          new ArrayList<>(List.of("x", "g", "note", "k").subList(0, partitioned ? 3 : 4));
      Collections.shuffle(columns, random);
      write(file, columns, part.getValue());
      files.add(file);
    }
    Files.writeString(root.resolve(pick("_SUCCESS", ".DS_Store", "README.md")), "not rows");
    return root + pick("", "/", "/*", partitioned ? "/k=*" : "");
  }

  private static Object cell(Observation row, String column) {
    return switch (column) {
      case "x" -> row.x;
      case "g" -> row.g;
      case "k" -> row.k;
      default -> row.note;
    };
  }

  private void write(Path file, List<String> columns, List<Observation> own) throws IOException {
    List<List<Object>> cells =
        own.stream()
            .map(row -> columns.stream().map(column -> cell(row, column)).toList())
            .toList();
    switch (format) {
      case "parquet" ->
          ParquetFiles.write(
              file,
              columns.stream()
                  .map(
                      column ->
                          column.equals("x")
                              ? "optional double x;"
                              : "required binary " + column + " (STRING);")
                  .collect(Collectors.joining()),
              Map.of(),
              cells.stream());
      case "orc" -> orc(file, columns, cells);
      default -> {
        String text = format.equals("csv") ? csv(columns, cells) : json(columns, cells);
        Charset charset = Charset.forName(pick("UTF-8", "UTF-8", "UTF-16", "windows-1252"));
        boolean zipped = random.nextInt(4) == 0;
        try (OutputStream out =
            zipped
                ? new GZIPOutputStream(Files.newOutputStream(file))
                : Files.newOutputStream(file)) {
          out.write(
              ((charset.equals(UTF_8) ? pick("", "\uFEFF") : "")
                      + text.replace("\n", pick("\n", "\r\n")))
                  .getBytes(charset));
        }
      }
    }
  }

  private String spell(double value) {
    return pick(
        Double.toString(value), BigDecimal.valueOf(value).toPlainString(), Cells.show(value));
  }

  private String csv(List<String> columns, List<List<Object>> cells) {
    String separator = pick(",", ";", "\t", "|");
    String missing = pick("", "NA", "null");
    boolean always = random.nextBoolean();
    // With no escaped quote, a file of escaped backslashes is also a sound file of other rows.
    boolean backslash =
        random.nextInt(4) == 0
            && cells.stream().flatMap(List::stream).anyMatch("say \"hi\""::equals);
    Function<Object, String> field =
        cell -> {
          if (!(cell instanceof String text)) {
            return cell == null ? missing : spell((Double) cell);
          }
          String escaped =
              backslash
                  ? text.replace("\\", "\\\\").replace("\"", "\\\"")
                  : text.replace("\"", "\"\"");
          return always || text.matches("(?s).*[\"\n" + separator + "].*")
              ? '"' + escaped + '"'
              : text;
        };
    return Stream.<List<?>>concat(Stream.of(columns), cells.stream())
        .map(row -> row.stream().map(field).collect(Collectors.joining(separator)))
        .collect(Collectors.joining(pick("\n", "\n", "\n\n"), "", pick("", "\n")));
  }

  private String json(List<String> columns, List<List<Object>> cells) {
    String between = pick(",", ",\n  ");
    boolean arrays = random.nextBoolean();
    StringBuilder text = new StringBuilder(arrays ? "[" : "");
    for (int i = 0; i < cells.size(); i++) {
      StringJoiner object = new StringJoiner(between, "{", "}");
      for (int j = 0; j < columns.size(); j++) {
        Object cell = cells.get(i).get(j);
        if (cell != null || random.nextBoolean()) {
          object.add(
              "\""
                  + columns.get(j)
                  + "\":"
                  + (cell instanceof Double x ? spell(x) : new ObjectMapper().valueToTree(cell)));
        }
      }
      text.append(i == 0 ? "" : arrays ? pick(",", ",\n", "]\n[") : pick("\n", "\n", ""))
          .append(object);
    }
    return text + (arrays ? "]" : "");
  }

  private static void orc(Path file, List<String> columns, List<List<Object>> cells)
      throws IOException {
    TypeDescription schema = TypeDescription.createStruct();
    columns.forEach(
        column ->
            schema.addField(
                column,
                column.equals("x")
                    ? TypeDescription.createDouble()
                    : TypeDescription.createString()));
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(file.toString());
    Configuration configuration = LocalSpark.session().sparkContext().hadoopConfiguration();
    try (Writer writer =
        OrcFile.createWriter(
            path,
            OrcFile.writerOptions(configuration)
                .setSchema(schema)
                .fileSystem(FileSystems.of(path, configuration)))) {
      VectorizedRowBatch batch = schema.createRowBatch(1);
      for (int i = 0; i < cells.size(); i++) {
        batch.reset();
        batch.size = 1;
        for (int j = 0; j < columns.size(); j++) {
          Object cell = cells.get(i).get(j);
          batch.cols[j].noNulls = cell != null;
          batch.cols[j].isNull[0] = cell == null;
          if (cell instanceof Double x) {
            ((DoubleColumnVector) batch.cols[j]).vector[0] = x;
          } else if (cell != null) {
            ((BytesColumnVector) batch.cols[j]).setVal(0, ((String) cell).getBytes(UTF_8));
          }
        }
        writer.addRowBatch(batch);
        if (i % 100 == 50) {
          writer.writeIntermediateFooter();
        }
      }
    }
  }
}
