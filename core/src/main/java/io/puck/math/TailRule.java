package io.puck.math;

import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegrator;
import org.apache.commons.math3.analysis.integration.gauss.GaussIntegratorFactory;

/** Gauss and Legendre's rule on (0, 1), exact to rounding for a tail that falls by e^40 there. */
public final class TailRule {
  public static final int SIZE = 40;

  private static final GaussIntegrator RULE = new GaussIntegratorFactory().legendre(SIZE);
  private static final double FALL = 40;

  private static final double[] NODES =
      IntStream.range(0, SIZE).mapToDouble(i -> (1 + RULE.getPoint(i)) / 2).toArray();
  private static final double[] WEIGHTS =
      IntStream.range(0, SIZE).mapToDouble(i -> RULE.getWeight(i) / 2).toArray();

  private TailRule() {}

  public static double node(int i) {
    return NODES[i];
  }

  public static double weight(int i) {
    return WEIGHTS[i];
  }

  /** How far to integrate a tail whose log falls with this slope and curvature. */
  static double reach(double slope, double curvature) {
    return 2 * FALL / (slope + Math.hypot(slope, Math.sqrt(2 * FALL * curvature)));
  }
}
