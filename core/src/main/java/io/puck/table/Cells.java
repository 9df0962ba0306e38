package io.puck.table;

import ch.randelshofer.fastdoubleparser.JavaDoubleParser;
import java.math.BigDecimal;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;

/** What the text of a cell means. */
public final class Cells {
  /** Longer text is not tried as a number in any but the plain way. */
  public static final int LONGEST_NUMBER = 400;

  private static final Pattern INFINITY = Pattern.compile("[-+]?([Ii]nf|Infinity)");
  private static final Pattern FORMATTED_NUMBER =
      Pattern.compile(
          "(?U)[-+−(]?[$€£¥]?\\h?[-−]?[.,]?\\d[\\d.,．'’\\h]*([eE][-+]?\\d+)?\\h?[%€)]?");

  /** A double holds every whole number of up to 15 digits. */
  private static final double[] POWERS_OF_TEN =
      DoubleStream.iterate(1, power -> 10 * power).limit(16).toArray();

  private Cells() {}

  public static boolean isSpace(char c) {
    return c <= ' ' || c == ' ' || c == '\uFEFF';
  }

  /** The text without the spaces around it. */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (from < to && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  /** The value of a plain decimal such as -1.5e3, else NaN. Java's own 1d and 0x1p3 are words. */
  public static double decimal(char[] text, int from, int to) {
    int start = skipSign(text, from, to);
    int point = -1;
    long whole = 0;
    int end = start;
    for (; end < to; end++) {
      int digit = text[end] - '0';
      if (digit >= 0 && digit <= 9) {
        whole = 10 * whole + digit;
      } else if (text[end] == '.' && point < 0) {
        point = end;
      } else {
        break;
      }
    }
    int digits = end - start - (point < 0 ? 0 : 1);
    if (end == to && digits > 0 && digits < POWERS_OF_TEN.length) {
      // Both numbers are exact, and so the quotient is rounded as the decimal would be.
      double size = whole / POWERS_OF_TEN[point < 0 ? 0 : end - point - 1];
      return text[from] == '-' ? -size : size;
    }
    if (end < to && (text[end] == 'e' || text[end] == 'E')) {
      int exponent = skipSign(text, end + 1, to);
      end = skipDigits(text, exponent, to);
      digits = end == exponent ? 0 : digits;
    }
    return digits > 0 && end == to
        ? JavaDoubleParser.parseDouble(text, from, to - from)
        : Double.NaN;
  }

  /** The value of a decimal or an infinity, else NaN. */
  public static double number(String word) {
    double value = decimal(word.toCharArray(), 0, word.length());
    return Double.isNaN(value) ? infinity(word) : value;
  }

  static double infinity(String word) {
    if (word.indexOf('f') < 0 || !INFINITY.matcher(word).matches()) {
      return Double.NaN;
    }
    return word.startsWith("-") ? Double.NEGATIVE_INFINITY : Double.POSITIVE_INFINITY;
  }

  /** One spelling for all that have the same exact value, as 007 and 7.0 do. A word is itself. */
  public static String canonical(String word) {
    double value = word.length() > LONGEST_NUMBER ? Double.NaN : number(word);
    if (Double.isNaN(value)) {
      return word;
    }
    return Double.isFinite(value) && value != 0 ? show(new BigDecimal(word)) : show(value);
  }

  static boolean isTrue(String word) {
    return word.equals("T") || word.equalsIgnoreCase("true");
  }

  static boolean isLogical(String word) {
    return isTrue(word) || word.equals("F") || word.equalsIgnoreCase("false");
  }

  /** Whether a word is a number dressed for people, such as 1,5 or $1,200 or 12%. */
  public static boolean isFormattedNumber(String word) {
    return word.length() <= LONGEST_NUMBER && FORMATTED_NUMBER.matcher(word).matches();
  }

  /** A number as a user would type it. */
  public static String show(double value) {
    if (!Double.isFinite(value)) {
      return Double.isNaN(value) ? "NaN" : value > 0 ? "Inf" : "-Inf";
    }
    return value == (int) value ? Integer.toString((int) value) : show(BigDecimal.valueOf(value));
  }

  static String show(BigDecimal value) {
    BigDecimal shortest = value.stripTrailingZeros();
    return Math.abs((long) shortest.scale()) > 20 ? shortest.toString() : shortest.toPlainString();
  }

  /** A cell in quotes, on one short line. */
  public static String quote(String word) {
    String line = word.replaceAll("\\p{Cntrl}", " ");
    return "'" + (line.length() > 60 ? line.substring(0, 60) + "..." : line) + "'";
  }

  private static int skipSign(char[] text, int i, int to) {
    return i < to && (text[i] == '-' || text[i] == '+') ? i + 1 : i;
  }

  private static int skipDigits(char[] text, int i, int to) {
    while (i < to && text[i] >= '0' && text[i] <= '9') {
      i++;
    }
    return i;
  }
}
