package io.puck.sampler.transition;

import io.puck.math.RandomStream;
import io.puck.sampler.integrator.GaussianSplit;
import io.puck.sampler.metric.PhasePoint;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.analysis.polynomials.PolynomialFunction;
import org.apache.commons.math3.analysis.polynomials.PolynomialsUtils;
import org.apache.commons.math3.analysis.solvers.NewtonRaphsonSolver;

/**
 * A trajectory of the Gaussian split whose kicks fall on the nodes of Lobatto's rule, and have its
 * weights (Laskar and Robutel, 2001). Evenly spaced kicks integrate what the normal leaves out by
 * the trapezoid rule, whose error is most of the energy's where that is slight in each coordinate.
 *
 * @param proposal scratch space
 */
public record LobattoKicks(GaussianSplit split, PhasePoint proposal) implements Trajectory {
  /** With fewer coordinates, evenly spaced kicks are as few. */
  public static final int FEWEST_COORDINATES = 1000;

  /**
   * For each number of steps less 1, the nodes on [-1, 1]. Longer trajectories are evenly spaced.
   */
  private static final double[][] NODES =
      IntStream.rangeClosed(1, 8).mapToObj(LobattoKicks::nodes).toArray(double[][]::new);

  private static final double[][] WEIGHTS =
      Arrays.stream(NODES).map(LobattoKicks::weights).toArray(double[][]::new);

  /** The ends and the extremes of a Legendre polynomial, which lie near those of Chebyshev's. */
  private static double[] nodes(int steps) {
    PolynomialFunction slope =
        PolynomialsUtils.createLegendrePolynomial(steps).polynomialDerivative();
    double[] nodes = new double[steps + 1];
    for (int k = 0; 2 * k < steps; k++) {
      double near = Math.cos(Math.PI * k / steps);
      nodes[steps - k] =
          k == 0 ? 1 : new NewtonRaphsonSolver(1e-14).solve(100, slope, near - 0.01, near + 0.01);
      nodes[k] = -nodes[steps - k];
    }
    return nodes;
  }

  private static double[] weights(double[] nodes) {
    int steps = nodes.length - 1;
    PolynomialFunction legendre = PolynomialsUtils.createLegendrePolynomial(steps);
    return Arrays.stream(nodes)
        .map(x -> 2 / (steps * (steps + 1) * Math.pow(legendre.value(Math.abs(x)), 2)))
        .toArray();
  }

  @Override
  public void follow(
      PhasePoint point,
      double stepSize,
      int steps,
      RandomStream random,
      Transition.Outcome outcome) {
    proposal.copyFrom(point);
    double half = stepSize * steps / 2;
    for (int k = 0; k < steps && Double.isFinite(proposal.logDensity); k++) {
      if (steps > NODES.length) {
        split.step(proposal, stepSize);
      } else {
        double[] nodes = NODES[steps - 1];
        double[] weights = WEIGHTS[steps - 1];
        split.step(
            proposal,
            k == 0 ? half * weights[0] : 0,
            half * (nodes[k + 1] - nodes[k]),
            half * weights[k + 1]);
      }
      outcome.steps++;
    }
    Trajectory.settle(point, proposal, random, outcome);
  }
}
