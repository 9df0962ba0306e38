package io.puck.table.text;

import io.puck.table.Cells;
import io.puck.table.Conventions;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a file writes its numbers. */
public enum Numerals {
  /** With a decimal point and nothing else. */
  PLAIN,
  /** The user has said that a comma groups thousands. */
  POINT,
  /** The user has said that a comma is the decimal mark, and a point groups thousands. */
  COMMA,
  /** The file shows decimal commas. A number with a point could then mean two things. */
  COMMA_SEEN,
  /** It has semicolons, and only such points as in 1.234, which could mean two things. */
  UNCLEAR;

  private static final Pattern WITH_COMMA = Pattern.compile("[-+]?\\d*(,\\d+)?([eE][-+]?\\d+)?");
  private static final Pattern WITH_POINT = Pattern.compile("[-+]?\\d*\\.\\d+([eE][-+]?\\d+)?");
  private static final Pattern COMMA_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(,\\d{3})+(\\.\\d*)?");
  private static final Pattern SPACE_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([\\h'’]\\d{3})+([.,]\\d*)?");
  private static final Pattern POINT_GROUPS =
      Pattern.compile("[-+]?[1-9]\\d{0,2}(\\.\\d{3})+(,\\d*)?");

  /**
   * Judges by the first rows. A comma counts only in a column of numbers, where it cannot be
   * grouping thousands.
   */
  static Numerals detect(
      List<List<String>> rows,
      int width,
      char separator,
      CsvOptions options,
      Conventions conventions) {
    if (options.get("decimal").isPresent()) {
      return options.is("decimal", "comma") ? COMMA : POINT;
    }
    boolean commas = false;
    boolean points = false;
    boolean doubtfulPoints = false;
    for (int j = 0; j < width; j++) {
      int field = j;
      List<String> cells =
          rows.stream()
              .filter(row -> row.size() == width)
              .map(row -> row.get(field))
              .filter(cell -> !conventions.isMissing(cell))
              .toList();
      commas |=
          cells.stream()
                  .anyMatch(
                      cell ->
                          cell.indexOf(',') >= 0
                              && matches(WITH_COMMA, cell)
                              && !matches(COMMA_GROUPS, cell))
              && cells.stream()
                  .allMatch(cell -> matches(WITH_COMMA, cell) || matches(POINT_GROUPS, cell));
      points |=
          cells.stream()
              .anyMatch(cell -> matches(WITH_POINT, cell) && !matches(POINT_GROUPS, cell));
      doubtfulPoints |=
          separator == ';' && cells.stream().anyMatch(cell -> matches(WITH_POINT, cell));
    }
    // Where both marks show, each number with a comma is refused later, by name.
    return points ? PLAIN : commas ? COMMA_SEEN : doubtfulPoints ? UNCLEAR : PLAIN;
  }

  private static boolean matches(Pattern pattern, String cell) {
    return cell.length() <= Cells.LONGEST_NUMBER && pattern.matcher(cell).matches();
  }

  /** A cell with no spaces around it, written plainly if it is a number. */
  String plain(String written) {
    boolean spaced = (this == POINT || this == COMMA) && matches(SPACE_GROUPS, written);
    String cell = spaced ? written.replaceAll("[\\h'’]", "") : written;
    if (this == POINT) {
      return cell.indexOf(',') >= 0 && matches(COMMA_GROUPS, cell) ? cell.replace(",", "") : cell;
    }
    if (cell.indexOf('.') >= 0) {
      return this == COMMA && matches(POINT_GROUPS, cell)
          ? cell.replace(".", "").replace(',', '.')
          : cell;
    }
    String pointed = cell.replace(',', '.');
    return this == UNCLEAR || Double.isNaN(Cells.number(pointed)) ? cell : pointed;
  }

  /** Why a cell cannot be read as the plain number that it looks like. */
  @Nullable String doubt(String cell) {
    if (this == POINT || cell.indexOf('.') < 0 || Double.isNaN(Cells.number(cell))) {
      return null;
    }
    if (matches(POINT_GROUPS, cell)) {
      return this == COMMA
          ? null
          : "in which the point may mark decimals or thousands. Give --decimal point or --decimal"
              + " comma.";
    }
    return this == UNCLEAR
        ? null
        : "but the file has decimal commas. Use one mark throughout, and name it with --decimal.";
  }
}
