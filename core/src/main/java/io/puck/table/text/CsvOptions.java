package io.puck.table.text;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.table.Cells;
import java.io.Serializable;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/** What the user has said of how text files are written. Whatever is not said is detected. */
public record CsvOptions(Map<String, String> given) implements Serializable {
  public static final CsvOptions DETECTED = new CsvOptions(Map.of());

  private static final Map<String, List<String>> CHOICES =
      Map.of(
          "decimal",
          List.of("point", "comma"),
          "ragged",
          List.of("fill", "drop"),
          "duplicates",
          List.of("first", "last"),
          "quote",
          List.of("double", "backslash", "none"));

  /** The options' names. */
  public static final List<String> NAMES =
      List.of("encoding", "separator", "skip", "decimal", "ragged", "duplicates", "quote");

  /** Checks an option's value. */
  public CsvOptions with(String option, String value) {
    String expected =
        switch (option) {
          case "encoding" ->
              isCharset(value) ? "" : "an encoding such as UTF-8, windows-1250 or Shift_JIS";
          case "separator" ->
              value.matches("tab|\\\\t|[^\"\\r\\n\\x{80}-\\x{10FFFF}]")
                  ? ""
                  : "one ASCII character, or tab";
          case "skip" -> value.matches("\\d{1,4}") ? "" : "a number of lines from 0 to 9999";
          case "decimal", "ragged", "duplicates", "quote" ->
              requireNonNull(CHOICES.get(option)).contains(value)
                  ? ""
                  : String.join(" or ", CHOICES.get(option));
          default ->
              throw new BadInputException(
                  "Text files have no option '" + option + "'. " + Spelling.suggest(option, NAMES));
        };
    if (!expected.isEmpty()) {
      throw new BadInputException(
          "--" + option + " is " + Cells.quote(value) + ", but must be " + expected + ".");
    }
    Map<String, String> more = new TreeMap<>(given);
    more.put(option, value);
    return new CsvOptions(more);
  }

  private static boolean isCharset(String name) {
    return name.matches("\\p{Alnum}[-+.:\\w]*") && Charset.isSupported(name);
  }

  Optional<String> get(String option) {
    return Optional.ofNullable(given.get(option));
  }

  boolean is(String option, String value) {
    return value.equals(given.get(option));
  }

  public Optional<Charset> encoding() {
    return get("encoding").map(Charset::forName);
  }

  Quoting quoting() {
    return Quoting.valueOf(get("quote").orElse("double").toUpperCase(Locale.ROOT));
  }

  Optional<Character> separator() {
    return get("separator").map(name -> name.length() > 1 ? '\t' : name.charAt(0));
  }
}
