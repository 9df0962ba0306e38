package io.puck.stan.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Cuts a program into lexemes, with those of included files in their places. */
final class Lexer {
  private static final List<String> SYMBOLS =
      List.of(
          "%/%",
          ".*=", "./=", "+=", "-=", "*=", "/=", ".*", "./", ".^", "==", "!=", "<=", ">=", "&&",
          "||", "+", "-", "*", "/", "%", "\\", "^", "'", "!", "<", ">", "=", "~", "?", ":", ";",
          ",", "|", "(", ")", "[", "]", "{", "}");
  private static final Pattern WORD = Pattern.compile("[a-zA-Z]\\w*+");
  private static final Pattern NUMBER =
      Pattern.compile("(\\d[\\d_]*+(\\.(\\d[\\d_]*+)?)?|\\.\\d[\\d_]*+)([eE][+-]?\\d[\\d_]*+)?");
  private static final Pattern INCLUDE =
      Pattern.compile("#include\\s++(?:\"([^\"\\n]*+)\"|<([^>\\n]*+)>|(\\S++))");

  private final SourceFile.Includes includes;
  private final List<Lexeme> lexemes = new ArrayList<>();
  private final List<String> open = new ArrayList<>();
  private int size;

  private Lexer(SourceFile.Includes includes) {
    this.includes = includes;
  }

  static List<Lexeme> read(SourceFile file, SourceFile.Includes includes) {
    Lexer lexer = new Lexer(includes);
    lexer.scan(file);
    lexer.lexemes.add(
        new Lexeme(Lexeme.Kind.END, "", new Place(file, file.text().stripTrailing().length())));
    return lexer.lexemes;
  }

  private void scan(SourceFile file) {
    size += file.text().length();
    if (size > Limits.SIZE) {
      throw new Place(file, 0)
          .error("the program, with what it includes, is over " + Limits.SIZE + " characters.");
    }
    open.add(file.name());
    for (int at = 0; at < file.text().length(); ) {
      at = next(new Place(file, at));
    }
    open.remove(open.size() - 1);
  }

  /** Takes whatever starts at a place, and returns the offset after it. */
  private int next(Place place) {
    String text = place.file().text();
    int at = place.offset();
    char first = text.charAt(at);
    if (Character.isWhitespace(first) || Character.isSpaceChar(first)) {
      return at + 1;
    }
    if (text.startsWith("//", at)) {
      int end = text.indexOf('\n', at);
      return end < 0 ? text.length() : end;
    }
    if (text.startsWith("/*", at)) {
      int end = text.indexOf("*/", at + 2);
      if (end < 0) {
        throw place.error("this comment never ends.", "Close it with */.");
      }
      return end + 2;
    }
    if (first == '#') {
      return include(place);
    }
    if (first == '"') {
      return string(place);
    }
    Matcher word = WORD.matcher(text).region(at, text.length());
    if (word.lookingAt()) {
      return add(Lexeme.Kind.WORD, word.group(), place);
    }
    Matcher number = NUMBER.matcher(text).region(at, text.length());
    if (number.lookingAt()) {
      return number(number.group(), place);
    }
    for (String symbol : SYMBOLS) {
      if (text.startsWith(symbol, at)) {
        return add(Lexeme.Kind.SYMBOL, symbol, place);
      }
    }
    throw place.error(
        String.format(
            Locale.ROOT, "the character U+%04X has no meaning here.", text.codePointAt(at)),
        "A name starts with an ASCII letter, and goes on with letters, digits and underscores.");
  }

  private int number(String text, Place place) {
    if (text.matches(".*_(\\D.*|$)")) {
      throw place.error("an underscore in a number must stand between two digits.");
    }
    int end = place.offset() + text.length();
    String rest = place.file().text();
    if (rest.startsWith("i", end)
        && (end + 1 == rest.length() || !Character.isLetterOrDigit(rest.charAt(end + 1)))) {
      return add(Lexeme.Kind.IMAGINARY, text + "i", place);
    }
    return add(text.matches("[\\d_]++") ? Lexeme.Kind.INTEGER : Lexeme.Kind.REAL, text, place);
  }

  private int string(Place place) {
    String text = place.file().text();
    int end = text.indexOf('"', place.offset() + 1);
    String content = text.substring(place.offset() + 1, end < 0 ? text.length() : end);
    if (end < 0 || content.contains("\n")) {
      throw place.error("this string never ends.", "Close it with \" on the same line.");
    }
    lexemes.add(new Lexeme(Lexeme.Kind.STRING, content, place));
    return end + 1;
  }

  private int include(Place place) {
    String text = place.file().text();
    Matcher match = INCLUDE.matcher(text).region(place.offset(), text.length());
    if (!match.lookingAt()) {
      throw place.error("'#' can only start #include.", "Start a comment with //.");
    }
    String path =
        Stream.of(1, 2, 3).map(match::group).filter(Objects::nonNull).findFirst().orElseThrow();
    SourceFile file =
        includes
            .open(path, place.file())
            .orElseThrow(
                () ->
                    place.error(
                        "there is no file '" + path + "' to include.",
                        "Give its path from the program's folder, or name its folder in"
                            + " --include-paths."));
    if (open.contains(file.name())) {
      throw place.error("'" + path + "' includes itself.");
    }
    if (open.size() > Limits.INCLUDE_DEPTH) {
      throw place.error("includes are nested more than " + Limits.INCLUDE_DEPTH + " deep.");
    }
    scan(file);
    return match.end();
  }

  private int add(Lexeme.Kind kind, String text, Place place) {
    if (text.length() > Limits.WORD) {
      throw place.error("this name or number is over " + Limits.WORD + " characters long.");
    }
    lexemes.add(new Lexeme(kind, text, place));
    return place.offset() + text.length();
  }
}
