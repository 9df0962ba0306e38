package io.puck.regression;

import io.puck.model.density.Density;
import java.io.Serializable;
import java.util.List;

/**
 * An exact change of a mixed model's variables, under which all but a few leading ones are near
 * standard normal. It rests on what the rows said at one point, its anchor.
 */
interface Standardisation extends Serializable {
  /** The first of the unknowns that keep coordinates of their own. These lead. */
  int firstLeading();

  /**
   * The posterior in these coordinates.
   *
   * @param rows as a function of the centred effects
   */
  Density density(Specification specification, LogLikelihood rows, List<String> effectNames);

  /**
   * The same kind, anchored at the density's values: there, zeros after the leading ones give the
   * same effects, or ones nearer to their conditional mode.
   *
   * @param rough whether the values are only a start, and so not worth much work
   */
  Standardisation movedTo(
      Specification specification, LogLikelihood rows, double[] values, boolean rough);
}
