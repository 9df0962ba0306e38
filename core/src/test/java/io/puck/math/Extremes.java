package io.puck.math;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;

/**
 * One function's values and gradients at extreme arguments, from mpmath.
 *
 * <p>In a table, a line {@code = kinds title} starts each function. The kinds have a letter for
 * each argument: real (r), positive (p), in the unit interval (u) or fixed (n). Each further line
 * has the arguments, the value, and the slope by each argument that is not fixed.
 */
public record Extremes(String kinds, String title, List<Point> points) {
  /** Both errors are relative, or absolute where the true number is below 1. */
  private static final double VALUE_ERROR = 1e-9;

  private static final double SLOPE_ERROR = 1e-7;

  /** A fixed argument has a slope of 0. */
  public record Point(double[] arguments, double value, double[] slopes) {}

  public static List<Extremes> read(String table) {
    try (InputStream in = Extremes.class.getResourceAsStream("/extremes/" + table + ".txt")) {
      String[] parts = new String(requireNonNull(in).readAllBytes(), UTF_8).split("\n= ", -1);
      return Arrays.stream(parts).skip(1).map(Extremes::parse).toList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Extremes parse(String text) {
    String[] heading = text.lines().findFirst().orElseThrow().split(" ", 2);
    return new Extremes(
        heading[0], heading[1], text.lines().skip(1).map(row -> point(heading[0], row)).toList());
  }

  private static Point point(String kinds, String row) {
    double[] numbers = Arrays.stream(row.split(" ", -1)).mapToDouble(Double::parseDouble).toArray();
    int size = kinds.length();
    double[] slopes = new double[size];
    for (int i = 0, next = size + 1; i < size; i++) {
      slopes[i] = kinds.charAt(i) == 'n' ? 0 : numbers[next++];
    }
    return new Point(Arrays.copyOf(numbers, size), numbers[size], slopes);
  }

  public Extremes map(UnaryOperator<Point> change) {
    return new Extremes(kinds, title, points.stream().map(change).toList());
  }

  /** Checks a function that takes the arguments, and fills in the slopes. */
  public void check(ToDoubleBiFunction<double[], double[]> function) {
    List<String> faults = new ArrayList<>();
    for (Point point : points) {
      double[] slopes = new double[kinds.length()];
      double value = function.applyAsDouble(point.arguments, slopes);
      String at = Arrays.toString(point.arguments);
      if (!(error(value, point.value, 1) <= VALUE_ERROR)) {
        faults.add(at + " gives " + value + ", not " + point.value);
      }
      for (int i = 0; i < slopes.length; i++) {
        double exact = point.slopes[i];
        if (kinds.charAt(i) != 'n'
            && Double.isFinite(exact)
            && !(error(slopes[i], exact, step(point, i)) <= SLOPE_ERROR)) {
          faults.add(at + " has slope " + i + " of " + slopes[i] + ", not " + exact);
        }
      }
    }
    assertThat(points).isNotEmpty();
    assertThat(faults).as(title).isEmpty();
  }

  /** A slope is judged as a sampler meets it: by the log or log odds of a bounded argument. */
  private double step(Point point, int i) {
    double x = point.arguments[i];
    return switch (kinds.charAt(i)) {
      case 'p' -> x;
      case 'u' -> x * (1 - x);
      default -> Math.max(1, Math.abs(x));
    };
  }

  private static double error(double actual, double exact, double step) {
    return Math.abs(actual - exact) / Math.max(Math.abs(exact), 1 / step);
  }

  @Override
  public String toString() {
    return title;
  }
}
