package io.puck.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** A linear scale from values to pixels. */
record Axis(double low, double high, double from, double to) {
  /** Covers the finite values, with a margin. */
  static Axis over(DoubleStream values, double from, double to) {
    DoubleSummaryStatistics range = values.filter(Double::isFinite).summaryStatistics();
    double low = range.getCount() == 0 ? 0 : range.getMin();
    double high = range.getCount() == 0 ? 1 : range.getMax();
    double margin = high > low ? 0.03 * high - 0.03 * low : Math.max(Math.abs(low) / 2, 0.5);
    return new Axis(low - margin, high + margin, from, to);
  }

  /** Values beyond the ends are held at them. */
  double pixel(double value) {
    return from
        + (to - from) * Math.max(0, Math.min(1, (value / 2 - low / 2) / (high / 2 - low / 2)));
  }

  /** A few round values. */
  List<BigDecimal> ticks() {
    double rough = high / 4 - low / 4;
    if (!(rough > 0 && Double.isFinite(rough))) {
      return List.of();
    }
    int exponent = (int) Math.floor(Math.log10(rough));
    double leading = rough / Math.pow(10, exponent);
    BigDecimal step =
        BigDecimal.valueOf(leading > 7.5 ? 10 : leading > 3.2 ? 5 : leading > 1.4 ? 2 : 1)
            .scaleByPowerOfTen(exponent);
    return Stream.iterate(
            new BigDecimal(low).divide(step, 0, RoundingMode.CEILING).multiply(step),
            tick -> tick.add(step))
        .takeWhile(tick -> tick.doubleValue() <= high)
        .limit(7)
        .toList();
  }
}
