package io.puck.stan.data;

import io.puck.model.BadInputException;
import io.puck.table.Cells;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Reads R's dump format, as {@code rstan::stan_rdump} and {@code dump} write it. */
final class RDump {
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?:[\\s;]|#[^\\n"
              + "]*+)*+(<-|[-+]?\\s*+(?:[\\d.]++[eE][-+]?\\d++|[\\w.]++)|\"[^\"\\n"
              + "]*+\"|'[^'\\n"
              + "]*+'|`[^`\\n"
              + "]*+`|\\S|$)");
  private static final Set<String> EMPTY = Set.of("integer", "double", "numeric", "logical");
  private static final int MOST_NESTING = 20;

  /** The most values that ranges and {@code integer(n)} may stand for in one file. */
  private static final int MOST_IMPLIED = 50_000_000;

  private final String text;
  private final String file;
  private final Matcher matcher;
  private String token = "";
  private int at;
  private int line = 1;
  private int depth;
  private long implied;
  private String fault = "";

  /** By columns. It has no dimensions unless it is given some. */
  private record Value(double[] numbers, int[] dims) {}

  private RDump(String text, String file) {
    this.text = text;
    this.file = file;
    this.matcher = TOKEN.matcher(text);
    next();
  }

  static Map<String, Supplied> read(Reader in, String file, Set<String> wanted) throws IOException {
    StringWriter text = new StringWriter();
    in.transferTo(text);
    return new RDump(text.toString(), file).all(wanted);
  }

  private Map<String, Supplied> all(Set<String> wanted) {
    Map<String, Supplied> all = new LinkedHashMap<>();
    while (!token.isEmpty()) {
      String where = file + ", line " + line;
      String name = next().replaceAll("[\"'`]", "");
      if (all.containsKey(name) && wanted.contains(name)) {
        throw error("'" + name + "' is given twice.");
      }
      if (!accept("=")) {
        expect("<-");
      }
      fault = "";
      all.put(name, supplied(value(), where));
    }
    return all;
  }

  private Supplied supplied(Value value, String where) {
    int count = value.numbers.length;
    int[] dims = value.dims.length > 0 || count == 1 ? value.dims : new int[] {count};
    if (Arrays.stream(dims).asDoubleStream().reduce(1, (a, b) -> a * b) != count) {
      return new Supplied(
          where,
          dims,
          value.numbers,
          "has " + count + " values, but dimensions " + Arrays.toString(dims));
    }
    double[] byRows = new double[count];
    for (int i = 0; i < count; i++) {
      int offset = 0;
      for (int d = 0, rest = i; d < dims.length; rest /= dims[d++]) {
        offset = offset * dims[d] + rest % dims[d];
      }
      byRows[offset] = value.numbers[i];
    }
    return new Supplied(where, dims, byRows, fault);
  }

  private Value value() {
    String first = next();
    if (!accept("(")) {
      double from = number(first);
      return new Value(accept(":") ? range(from, number(next())) : new double[] {from}, new int[0]);
    }
    if (++depth > MOST_NESTING) {
      throw error("this is nested more than " + MOST_NESTING + " deep.");
    }
    if (!first.equals("c") && !first.equals("structure") && !EMPTY.contains(first)) {
      fail("is made by " + Cells.quote(first) + ", which does not give numbers");
    }
    DoubleStream.Builder numbers = DoubleStream.builder();
    int[] dims = {};
    for (boolean more = !accept(")"); more; more = !accept(")")) {
      String label =
          !token.isEmpty() && text.startsWith("=", skipSpaces(matcher.end()))
              ? next() + next()
              : "";
      String before = fault;
      Value part = value();
      if (!first.equals("structure") || label.isEmpty() || label.equals(".Data=")) {
        Arrays.stream(part.numbers).forEach(numbers::add);
      } else {
        dims =
            label.equals(".Dim=") || label.equals("dim=")
                ? Arrays.stream(part.numbers).mapToInt(size -> (int) Math.max(0, size)).toArray()
                : dims;
        fault = before;
      }
      if (!token.equals(")")) {
        expect(",");
      }
    }
    depth--;
    double[] all = numbers.build().toArray();
    return new Value(
        EMPTY.contains(first) ? new double[imply(all.length == 0 ? 0 : all[0])] : all, dims);
  }

  private int skipSpaces(int from) {
    while (from < text.length() && Character.isWhitespace(text.charAt(from))) {
      from++;
    }
    return from;
  }

  private double[] range(double from, double to) {
    return IntStream.range(0, imply(Math.abs(to - from) + 1))
        .mapToDouble(i -> to < from ? from - i : from + i)
        .toArray();
  }

  private int imply(double count) {
    if (!(count >= 0 && implied + count <= MOST_IMPLIED)) {
      throw error(
          String.format(
              Locale.ROOT,
              "ranges and vectors of zeros may stand for at most %,d values.",
              MOST_IMPLIED));
    }
    implied += (long) count;
    return (int) count;
  }

  private double number(String word) {
    String bare = word.replaceAll("\\s", "");
    double value = Cells.number(bare.endsWith("L") ? bare.substring(0, bare.length() - 1) : bare);
    if (bare.matches("TRUE|T|FALSE|F")) {
      return bare.startsWith("T") ? 1 : 0;
    }
    if (Double.isNaN(value) && !bare.equals("NaN")) {
      if (!bare.matches("[-+]?[\\w.]+|[\"'].+")) {
        throw error(
            "expected a value, but found "
                + (word.isEmpty() ? "the end of the file" : Cells.quote(word))
                + ".");
      }
      fail(
          bare.startsWith("NA")
              ? "has a missing value, which Stan's data cannot have"
              : "holds " + Cells.quote(word) + ", which is not a number");
    }
    return value;
  }

  private void fail(String why) {
    fault = fault.isEmpty() ? why + ", at line " + line : fault;
  }

  /** Returns the current token, and moves on. */
  private String next() {
    String current = token;
    if (matcher.find()) {
      for (; at < matcher.start(1); at++) {
        line += text.charAt(at) == '\n' ? 1 : 0;
      }
      token = matcher.group(1);
    }
    return current;
  }

  private boolean accept(String symbol) {
    boolean found = token.equals(symbol);
    if (found) {
      next();
    }
    return found;
  }

  private void expect(String symbol) {
    if (!accept(symbol)) {
      throw error(
          "expected '"
              + symbol
              + "', but found "
              + (token.isEmpty() ? "the end of the file" : Cells.quote(token))
              + ".");
    }
  }

  private BadInputException error(String message) {
    return new BadInputException("In " + file + ", line " + line + ": " + message);
  }
}
