package io.puck.table;

import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoField;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads dates and times from text, as days or seconds since the start of 1970 in UTC. */
public final class Dates {
  static final int SECONDS_PER_DAY = 86_400;

  private static final Pattern ISO =
      Pattern.compile(
          "(\\d{4})[-/](\\d\\d?)[-/](\\d\\d?)(?:[T ](\\d\\d:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)"
              + " ?(Z|UTC|[-+]\\d\\d(?::?\\d\\d)?)?)?");
  private static final Pattern DATE_LIKE =
      Pattern.compile(
          "(\\d{4}([-/.])\\d\\d?\\2\\d\\d?|\\d\\d?([-/. ])(\\d\\d?|\\p{L}{3,9})\\3(\\d\\d|\\d{4}))"
              + "([T ]\\d.*)?");

  private Dates() {}

  /** The day that is written, year first, whatever time follows it; else NaN. */
  public static double days(String word) {
    return read(word, false);
  }

  /** A time with no offset is in UTC. NaN if the word is not a date, year first. */
  static double seconds(String word) {
    return read(word, true);
  }

  private static double read(String word, boolean timed) {
    Matcher parts = ISO.matcher(word);
    if (!parts.matches()) {
      return Double.NaN;
    }
    try {
      LocalDate date =
          LocalDate.of(
              Integer.parseInt(parts.group(1)),
              Integer.parseInt(parts.group(2)),
              Integer.parseInt(parts.group(3)));
      return timed
          ? seconds(
              date.atTime(LocalTime.parse(Objects.requireNonNullElse(parts.group(4), "00:00")))
                  .atZone(ZoneId.of(Objects.requireNonNullElse(parts.group(5), "Z")))
                  .toInstant())
          : (double) date.toEpochDay();
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  static double seconds(Instant instant) {
    Instant kept = instant.truncatedTo(ChronoUnit.MICROS);
    return kept.getEpochSecond() + kept.getNano() / 1e9;
  }

  /** Whether a word looks like a date in any of the usual orders. */
  static boolean isDateLike(String word) {
    return DATE_LIKE.matcher(word).matches();
  }

  /**
   * Reads days in a format of R's strptime, and gives NaN for a word that is not in it.
   *
   * @throws IllegalArgumentException with the reason, for a format that cannot give a date
   */
  public static ToDoubleFunction<String> reader(String format) {
    DateTimeFormatter formatter = formatter(format);
    return word -> {
      try {
        ParsePosition end = new ParsePosition(0);
        LocalDate date = LocalDate.from(formatter.parse(word, end));
        // R ignores the rest, and so takes 2024 under %y for 2020. Here only a time may follow.
        return end.getIndex() == word.length() || "T ".indexOf(word.charAt(end.getIndex())) >= 0
            ? (double) date.toEpochDay()
            : Double.NaN;
      } catch (DateTimeException e) {
        return Double.NaN;
      }
    };
  }

  private static DateTimeFormatter formatter(String format) {
    DateTimeFormatterBuilder builder = new DateTimeFormatterBuilder().parseCaseInsensitive();
    String full = format.replace("%F", "%Y-%m-%d").replace("%T", "%H:%M:%S");
    // With nothing between two numbers, only their widths can part them.
    boolean packed = Pattern.compile("%[Yymd]%[Yymd]").matcher(full).find();
    for (int i = 0; i < full.length(); i++) {
      if (full.charAt(i) != '%') {
        builder.appendLiteral(full.charAt(i));
        continue;
      }
      switch (++i < full.length() ? full.charAt(i) : ' ') {
        case 'Y' -> builder.appendValue(ChronoField.YEAR, 4);
        case 'y' -> builder.appendValueReduced(ChronoField.YEAR, 2, 2, 1969);
        case 'm' -> builder.appendPattern(packed ? "MM" : "M");
        case 'd', 'e' -> builder.appendPattern(packed ? "dd" : "d");
        case 'b', 'B' -> builder.appendPattern("[MMMM][MMM]");
        case 'H' -> builder.appendPattern(packed ? "HH" : "H");
        case 'M' -> builder.appendPattern("mm");
        case 'S' -> builder.appendPattern("ss");
        default ->
            throw new IllegalArgumentException(
                "a format may have %Y, %y, %m, %b, %B, %d, %H, %M and %S.");
      }
    }
    if (!Stream.of("%[Yy]", "%[mbB]", "%[de]")
        .allMatch(part -> Pattern.compile(part).matcher(full).find())) {
      throw new IllegalArgumentException(
          "a format needs a year, a month and a day, as in \"%d/%m/%Y\".");
    }
    return builder.toFormatter(Locale.ENGLISH).withResolverStyle(ResolverStyle.STRICT);
  }
}
