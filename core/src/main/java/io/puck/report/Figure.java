package io.puck.report;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** One plot in SVG. Its marks take their looks from the page's style sheet, by class. */
final class Figure {
  static final int BOTTOM = 22;

  final Axis x;
  final Axis y;
  private final StringBuilder svg = new StringBuilder();
  private String legend = "";

  /** The margin on the left has room for the labels there. */
  Figure(String title, int width, int height, int left, DoubleStream xs, DoubleStream ys) {
    this.x = Axis.over(xs, left, width - 10);
    this.y = Axis.over(ys, height - BOTTOM, 6);
    svg.append("<figure style=\"width:" + width + "px\">")
        .append(Html.element("figcaption", title))
        .append(
            "<svg viewBox=\"0 0 "
                + width
                + " "
                + height
                + "\" role=\"img\" aria-label=\""
                + Html.escape(title)
                + "\">\n");
  }

  Figure xTicks() {
    for (BigDecimal tick : x.ticks()) {
      double at = x.pixel(tick.doubleValue());
      path("grid", "M" + point(at, y.from()) + "V" + number(y.to()));
      text("middle", at, y.from() + 14, label(tick));
    }
    return this;
  }

  Figure yTicks() {
    for (BigDecimal tick : y.ticks()) {
      double at = y.pixel(tick.doubleValue());
      path("grid", "M" + point(x.from(), at) + "H" + number(x.to()));
      text("end", x.from() - 4, at + 4, label(tick));
    }
    return this;
  }

  private static String label(BigDecimal tick) {
    String plain = tick.stripTrailingZeros().toPlainString();
    return plain.length() <= 8
        ? plain
        : tick.stripTrailingZeros().toString().toLowerCase(Locale.ROOT);
  }

  /** A label in the margin on the left. A long one loses its start. */
  void label(double at, String text) {
    int longest = (int) (x.from() / 6.5);
    text(
        "end",
        x.from() - 6,
        y.pixel(at) + 4,
        text.length() > longest ? "…" + text.substring(text.length() - longest + 1) : text);
  }

  void line(String style, double[] xs, double[] ys) {
    StringBuilder steps = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      steps.append(i == 0 ? 'M' : ' ').append(point(x.pixel(xs[i]), y.pixel(ys[i])));
    }
    path(style, steps.toString());
  }

  void dots(String style, double[] xs, double[] ys) {
    StringBuilder steps = new StringBuilder();
    for (int i = 0; i < xs.length; i++) {
      steps.append('M').append(point(x.pixel(xs[i]), y.pixel(ys[i]))).append("h0");
    }
    path(style, steps.toString());
  }

  /** The area between two curves. */
  void band(String style, double[] xs, double[] low, double[] high) {
    int last = 2 * xs.length - 1;
    line(
        style,
        IntStream.rangeClosed(0, last).mapToDouble(i -> xs[Math.min(i, last - i)]).toArray(),
        IntStream.rangeClosed(0, last)
            .mapToDouble(i -> i < xs.length ? low[i] : high[last - i])
            .toArray());
  }

  /** Says which colour stands for what. */
  void legend(List<String> labels) {
    legend =
        IntStream.range(0, labels.size())
            .mapToObj(
                k -> "<span class=\"key c" + k + "\">" + Html.escape(labels.get(k)) + "</span>")
            .collect(Collectors.joining(" "));
  }

  private void path(String style, String steps) {
    svg.append("<path class=\"" + style + "\" d=\"" + steps + "\"/>\n");
  }

  private void text(String anchor, double left, double top, String text) {
    svg.append(
        "<text text-anchor=\""
            + anchor
            + "\" x=\""
            + number(left)
            + "\" y=\""
            + number(top)
            + "\">"
            + Html.escape(text)
            + "</text>\n");
  }

  private static String point(double left, double top) {
    return number(left) + "," + number(top);
  }

  private static String number(double pixel) {
    return Double.toString(Math.round(10 * pixel) / 10.0);
  }

  @Override
  public String toString() {
    return svg + "</svg>" + legend + "</figure>\n";
  }
}
