package io.puck.regression.family;

import io.puck.regression.likelihood.Predictive;
import io.puck.regression.likelihood.Tails;

/** A family of counts whose log density at 0 needs no constant. */
interface Counts extends Tails {
  /** Fills the log of the mass at 0 under each draw, once the means are filled. */
  void logMassAtZero(Predictive row, double[] result);
}
