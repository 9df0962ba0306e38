package io.puck.report;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Pieces of a page. Every string that they take is text, and is escaped. */
final class Html {
  private static final int MOST_UNSCROLLED = 40;

  private Html() {}

  static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;")
        .replaceAll("[\\p{Cntrl}&&[^\\n]]", " ");
  }

  static String element(String tag, String text) {
    return "<" + tag + ">" + escape(text) + "</" + tag + ">\n";
  }

  static String list(List<String> items) {
    return items.isEmpty()
        ? ""
        : items.stream()
            .map(item -> element("li", item))
            .collect(Collectors.joining("", "<ul>\n", "</ul>\n"));
  }

  /**
   * The first row is the header. Rows that {@code marked} picks, counted from 0 after it, stand
   * out.
   */
  static String table(List<List<String>> rows, IntPredicate marked) {
    StringBuilder html =
        new StringBuilder(
            "<div class=\"scroll"
                + (rows.size() > MOST_UNSCROLLED ? " long" : "")
                + "\"><table>\n");
    for (int i = 0; i < rows.size(); i++) {
      String cell = i == 0 ? "th" : "td";
      html.append(i > 0 && marked.test(i - 1) ? "<tr class=\"marked\">" : "<tr>");
      rows.get(i).forEach(text -> html.append(element(cell, text).strip()));
      html.append("</tr>\n");
    }
    return html.append("</table></div>\n").toString();
  }

  /** Figures side by side, as many as fit. */
  static String row(Stream<String> figures) {
    return figures.collect(Collectors.joining("", "<div class=\"row\">\n", "</div>\n"));
  }
}
