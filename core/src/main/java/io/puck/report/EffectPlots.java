package io.puck.report;

import io.puck.regression.score.ConditionalEffect;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** Each predictor's effect: a curve in its band, or for a factor an interval for each level. */
final class EffectPlots {
  private static final int WIDTH = 355;

  private EffectPlots() {}

  static String section(List<ConditionalEffect> effects) {
    return effects.isEmpty()
        ? ""
        : Page.section(
            "Effects",
            "The expected value and its 90% band as one predictor moves. Other numbers are held at"
                + " their means, other factors at their first levels, and group effects at 0.",
            Html.row(effects.stream().map(EffectPlots::plot)));
  }

  private static String plot(ConditionalEffect effect) {
    String title = effect.outcome() + " by " + effect.column();
    DoubleStream range =
        effect.curves().stream()
            .flatMap(curve -> Stream.of(curve.low(), curve.mean(), curve.high()))
            .flatMapToDouble(Arrays::stream);
    Figure figure =
        effect.levels().isEmpty() ? curves(title, effect, range) : intervals(title, effect, range);
    if (effect.curves().size() > 1) {
      figure.legend(effect.curves().stream().map(ConditionalEffect.Curve::label).toList());
    }
    return figure.toString();
  }

  private static Figure curves(String title, ConditionalEffect effect, DoubleStream range) {
    Figure figure =
        new Figure(title, WIDTH, 220, 52, Arrays.stream(effect.xs()), range).xTicks().yTicks();
    for (int k = 0; k < effect.curves().size(); k++) {
      ConditionalEffect.Curve curve = effect.curves().get(k);
      figure.band("band c" + k, effect.xs(), curve.low(), curve.high());
      figure.line("effect c" + k, effect.xs(), curve.mean());
    }
    return figure;
  }

  private static Figure intervals(String title, ConditionalEffect effect, DoubleStream range) {
    int levels = effect.levels().size();
    int count = effect.curves().size();
    Figure figure =
        new Figure(
                title,
                WIDTH,
                Math.max(120, Figure.BOTTOM + levels * (12 + 8 * count)),
                100,
                range,
                DoubleStream.of(0.5, 0.5 - levels))
            .xTicks();
    for (int i = 0; i < levels; i++) {
      figure.label(-i, effect.levels().get(i));
      for (int k = 0; k < count; k++) {
        ConditionalEffect.Curve curve = effect.curves().get(k);
        double y = -i + 0.7 * ((count - 1) / 2.0 - k) / count;
        figure.line(
            "effect c" + k, new double[] {curve.low()[i], curve.high()[i]}, new double[] {y, y});
        figure.dots("point c" + k, new double[] {curve.mean()[i]}, new double[] {y});
      }
    }
    return figure;
  }
}
