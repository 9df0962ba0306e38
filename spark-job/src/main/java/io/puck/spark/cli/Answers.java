package io.puck.spark.cli;

import io.puck.report.SummaryTable;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.StructType;

/**
 * An answer as aligned text, with each row's figures shown to the digits that its spread warrants.
 */
final class Answers {
  static final int MOST_PRINTED = 100;

  private Answers() {}

  /** The first rows of so many. */
  static String format(StructType schema, List<Row> rows, long count) {
    List<String> names = List.of(schema.fieldNames());
    return SummaryTable.align(
            Stream.concat(
                    Stream.of(names),
                    rows.stream().limit(MOST_PRINTED).map(row -> cells(names, row)))
                .toList())
        + (count > MOST_PRINTED
            ? String.format(
                Locale.ROOT, "and %,d more rows, which --out saves\n", count - MOST_PRINTED)
            : "");
  }

  private static List<String> cells(List<String> names, Row row) {
    int sd = names.indexOf("sd");
    return IntStream.range(0, names.size())
        .mapToObj(
            j -> {
              if (!(row.get(j) instanceof Double value)) {
                return row.isNullAt(j) ? "NA" : row.get(j).toString().replaceAll("\\p{Cntrl}", " ");
              }
              return switch (names.get(j)) {
                case "probability", "p_positive" -> String.format(Locale.ROOT, "%.3f", value);
                case "evidence_ratio" -> SummaryTable.number(value, value);
                default ->
                    SummaryTable.number(
                        value,
                        sd < 0 || row.isNullAt(sd) ? Math.abs(value) / 100 : row.getDouble(sd));
              };
            })
        .toList();
  }
}
