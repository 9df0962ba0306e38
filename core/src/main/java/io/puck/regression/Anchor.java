package io.puck.regression;

import io.puck.model.density.Density;
import io.puck.regression.effects.Effects;
import io.puck.regression.unknowns.TermLayout;
import java.util.List;

/**
 * The point at which the group terms' evidence was taken, for standardising each term's {@link
 * Effects} apart.
 *
 * @param drifting the fixed values that the evidence follows
 * @param noise the index of sigma, which scales the evidence, or -1
 */
record Anchor(
    List<TermLayout> layouts,
    List<Effects.Evidence> evidence,
    double[] values,
    int[] drifting,
    int noise)
    implements Standardisation {
  /** One to which the rows have said nothing yet. */
  static Anchor none(List<TermLayout> layouts) {
    return new Anchor(
        layouts,
        layouts.stream()
            .map(
                each ->
                    new Effects.Evidence(
                        new double[each.size() * each.width()],
                        new double[each.size()],
                        new double[0][]))
            .toList(),
        new double[0],
        new int[0],
        -1);
  }

  @Override
  public int firstLeading() {
    return 0;
  }

  @Override
  public Density density(
      Specification specification, LogLikelihood rows, List<String> effectNames) {
    return new RegressionDensity(
        specification, new GroupLikelihood(rows, specification, this), effectNames);
  }

  @Override
  public Anchor movedTo(
      Specification specification, LogLikelihood rows, double[] at, boolean rough) {
    return new Anchoring(specification, rows, this).take(at, !rough);
  }

  int effects() {
    return layouts.stream().mapToInt(TermLayout::size).sum();
  }
}
