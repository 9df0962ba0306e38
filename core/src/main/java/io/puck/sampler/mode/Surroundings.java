package io.puck.sampler.mode;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** What the log density around a mode shows of other places to climb from. */
final class Surroundings {
  /** The log density of a normal falls by 0.5 over one standard deviation. */
  private static final double FALL_AT_A_KINK = 0.05;

  /** In standard deviations, and in both directions along each of some random lines. */
  private static final double[] DISTANCES = {6, -6, 12, -12, 24, -24};

  private static final int LINES = 8;

  /** A slope leads elsewhere if its cosine with the way back to the mode is below this. */
  private static final double ASTRAY = 0.5;

  private static final int MOST_LEADS = 3;

  private record Probe(double[] position, double cosine) {}

  private Surroundings() {}

  /** There, differences of the gradient make the curvature far too great. */
  static boolean isKink(Mode mode, Newton newton) {
    double[] gradient = new double[mode.position().length];
    for (int i = 0; i < gradient.length; i++) {
      double[] aside = mode.position().clone();
      aside[i] += 1 / Math.sqrt(mode.curvature()[i][i]);
      if (newton.logDensity(aside, gradient) > mode.logDensity() - FALL_AT_A_KINK) {
        return true;
      }
    }
    return false;
  }

  /** Distant points whose slopes do not lead back to the mode. */
  static List<double[]> leads(Mode mode, Newton newton, RandomStream random) {
    int dimension = mode.position().length;
    double[] line = new double[dimension];
    double[] step = new double[dimension];
    double[] gradient = new double[dimension];
    double[] slope = new double[dimension];
    // A frugal search measures the cost of the other points against that of the mode.
    newton.logDensity(mode.position(), gradient);
    List<Probe> probes = new ArrayList<>();
    for (int i = 0; i < LINES; i++) {
      random.fillNormal(line);
      Vectors.scale(line, 1 / Math.sqrt(Vectors.dot(line, line)));
      mode.metric().toModel(line, step);
      for (double distance : DISTANCES) {
        double[] position = mode.position().clone();
        Vectors.addScaled(position, distance, step);
        if (Double.isFinite(newton.logDensity(position, gradient))) {
          mode.metric().whiten(gradient, slope);
          double inward = -Math.signum(distance) * Vectors.dot(slope, line);
          probes.add(new Probe(position, inward / Math.sqrt(Vectors.dot(slope, slope))));
        }
      }
    }
    return probes.stream()
        .filter(probe -> probe.cosine() < ASTRAY)
        .sorted(Comparator.comparingDouble(Probe::cosine))
        .limit(MOST_LEADS)
        .map(Probe::position)
        .toList();
  }
}
