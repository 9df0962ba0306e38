package io.puck.sampler;

import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.sampler.integrator.Integrator;
import io.puck.sampler.integrator.Leapfrog;
import io.puck.sampler.metric.Metric;
import io.puck.sampler.metric.PhasePoint;
import io.puck.sampler.metric.WhitenedSpace;
import io.puck.sampler.options.Settings;
import io.puck.sampler.transition.EndPoint;
import io.puck.sampler.transition.RandomWalk;
import io.puck.sampler.transition.StaticHmc;
import io.puck.sampler.transition.TemperedTrajectory;
import io.puck.sampler.transition.Trajectory;
import io.puck.sampler.transition.Transition;
import io.puck.sampler.transition.WindowedTrajectory;
import java.util.Collections;
import java.util.function.DoublePredicate;
import java.util.function.IntConsumer;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * The experiments of Neal's chapter, on Puck's own integrator and transitions. It is in their
 * package to reach them.
 */
public final class Experiments {
  private final RandomStream random = RandomStream.of(Long.getLong("seed", 1), 1);
  private final Transition.Outcome outcome = new Transition.Outcome();

  /** A target with unit mass, and a point in it. */
  private static final class Rig {
    final Known target;
    final WhitenedSpace space;
    final PhasePoint point;
    final Integrator leapfrog;

    Rig(Known target) {
      this.target = target;
      this.space =
          new WhitenedSpace(new double[target.dimension()], Metric.unit(target.dimension()));
      this.point = new PhasePoint(target.dimension());
      this.leapfrog = new Leapfrog(target, space);
    }

    Rig at(double[] position, double[] momentum) {
      Vectors.copy(position, point.position);
      Vectors.copy(momentum, point.momentum);
      space.evaluate(target, point);
      return this;
    }

    void equilibrate(RandomStream random) {
      random.fillNormal(point.momentum);
      at(target.draw(random), point.momentum);
    }

    Trajectory hmc() {
      return new EndPoint(leapfrog, new PhasePoint(target.dimension()));
    }

    Trajectory walk() {
      return new RandomWalk(target, space, new PhasePoint(target.dimension()));
    }

    TemperedTrajectory tempered(double factor, boolean along) {
      return new TemperedTrajectory(leapfrog, target.dimension(), factor, along);
    }

    /**
     * Rows of the first two coordinates, the first momentum and the energy, from before the first
     * step.
     */
    double[][] path(int steps, IntConsumer step) {
      double[][] rows = new double[steps + 1][];
      for (int i = 0; i <= steps; i++) {
        rows[i] =
            new double[] {
              point.position[0],
              point.position[point.position.length - 1],
              point.momentum[0],
              point.energy()
            };
        step.accept(i);
      }
      return rows;
    }
  }

  /** Figure 1, for "euler", "modified" or "leapfrog". */
  public double[][] oscillator(String method, double stepSize) {
    Rig rig = new Rig(Known.normal(1)).at(new double[] {0}, new double[] {1});
    PhasePoint point = rig.point;
    return rig.path(
        20,
        i -> {
          if (method.equals("leapfrog")) {
            rig.leapfrog.step(point, stepSize);
          } else {
            double momentum = point.momentum[0] + stepSize * point.gradient[0];
            double velocity = method.equals("euler") ? point.momentum[0] : momentum;
            rig.at(new double[] {point.position[0] + stepSize * velocity}, new double[] {momentum});
          }
        });
  }

  /** Figure 3. */
  public double[][] trajectory() {
    Rig rig = new Rig(Known.correlated(0.95)).at(new double[] {-1.5, -1.55}, new double[] {-1, 1});
    return rig.path(25, i -> rig.leapfrog.step(rig.point, 0.25));
  }

  /** Figure 9: the top trajectory, or the bottom one. */
  public double[][] temperedTrajectory(boolean top) {
    Rig rig =
        new Rig(Known.twoModes())
            .at(
                top ? new double[] {-0.4, -0.9} : new double[] {0.1, 1},
                top ? new double[] {0.7, -0.9} : new double[] {0.5, 0.8});
    TemperedTrajectory tempered = rig.tempered(1.04, false);
    return rig.path(200, i -> tempered.step(rig.point, i, 200, 0.3));
  }

  /**
   * The mean of a figure of the position before one move from equilibrium, and of the rig after it.
   */
  private double average(Rig rig, int trials, Runnable move, ToDoubleFunction<double[]> figure) {
    double sum = 0;
    for (int trial = 0; trial < trials; trial++) {
      rig.equilibrate(random);
      double[] before = rig.point.position.clone();
      outcome.clear();
      move.run();
      sum += figure.applyAsDouble(before);
    }
    return sum / trials;
  }

  /** Of HMC or the random walk, at correlation 0.98 with no jitter. */
  public double rejectionInTwoDimensions(boolean hmc) {
    Rig rig = new Rig(Known.correlated(0.98));
    Trajectory trajectory = hmc ? rig.hmc() : rig.walk();
    return average(
        rig,
        200_000,
        () -> trajectory.follow(rig.point, 0.18, 20, random, outcome),
        before -> 1 - outcome.acceptance);
  }

  /** What a run of either sampler on the 100 variables gave. */
  public record Hundred(double rejection, double[] means, double[] lastVariable) {}

  /** For the random walk, 150 updates count as an iteration. */
  public Hundred hundredDimensions(boolean hmc, int iterations) {
    Rig rig =
        new Rig(Known.normal(IntStream.rangeClosed(1, 100).mapToDouble(i -> i / 100.0).toArray()));
    Transition transition = new StaticHmc(hmc ? rig.hmc() : rig.walk(), 150, 0);
    int updates = hmc ? 1 : 150;
    rig.equilibrate(random);
    double[] means = new double[100];
    double[] last = new double[iterations];
    double rejection = 0;
    for (int i = 0; i < iterations; i++) {
      for (int update = 0; update < updates; update++) {
        transition.apply(rig.point, hmc ? 0.013 : 0.022, random, outcome);
        rejection += (1 - outcome.acceptance) / iterations / updates;
      }
      Vectors.addScaled(means, 1.0 / iterations, rig.point.position);
      last[i] = rig.point.position[99];
    }
    return new Hundred(rejection, means, last);
  }

  /** The largest step size, in standard deviations, at which 10,000 leapfrog steps stay bounded. */
  public double stabilityLimit() {
    double sd = 0.3;
    Rig rig = new Rig(Known.normal(sd));
    return bisect(
        0.1,
        10,
        20,
        size -> {
          rig.at(new double[] {sd}, new double[] {1});
          IntStream.range(0, 10_000).forEach(i -> rig.leapfrog.step(rig.point, size * sd));
          return rig.point.energy() < 1e12;
        });
  }

  /** Where a test that holds at the low end stops holding. */
  private static double bisect(double low, double high, int halvings, DoublePredicate holds) {
    double middle = Math.sqrt(low * high);
    return halvings == 0
        ? middle
        : holds.test(middle)
            ? bisect(middle, high, halvings - 1, holds)
            : bisect(low, middle, halvings - 1, holds);
  }

  /**
   * The arithmetic for a unit of squared movement in each coordinate of a standard normal, with the
   * step size that gives the sampler its best acceptance.
   */
  public double cost(Settings.Algorithm sampler, int dimension) {
    Rig rig = new Rig(Known.normal(DoubleStream.generate(() -> 1).limit(dimension).toArray()));
    boolean walks = sampler == Settings.Algorithm.RANDOM_WALK;
    Transition transition =
        new StaticHmc(walks ? rig.walk() : rig.hmc(), sampler == Settings.Algorithm.HMC ? 0 : 1, 0);
    double stepSize =
        bisect(
            0.005,
            2,
            9,
            size ->
                average(
                        rig,
                        600,
                        () -> transition.apply(rig.point, size, random, outcome),
                        before -> outcome.acceptance)
                    > sampler.acceptance);
    rig.space.passes = 0;
    int trials = 3000;
    double moved =
        average(
            rig,
            trials,
            () -> transition.apply(rig.point, stepSize, random, outcome),
            before -> {
              Vectors.addScaled(before, -1, rig.point.position);
              return Vectors.dot(before, before) / dimension;
            });
    return dimension * (rig.space.passes / trials - 1) / moved;
  }

  /**
   * The time that the accepted trajectories cover for each gradient, on a normal with many narrow
   * directions. Each is meant to cover 1, as a direction of that width would need.
   *
   * @param window as a share of that; 0 for none
   */
  public double windowEfficiency(int dimension, double stepSize, double window) {
    Rig rig =
        new Rig(
            Known.normal(
                IntStream.range(0, dimension)
                    .mapToDouble(i -> 0.001 * Math.pow(2, (double) i / dimension))
                    .toArray()));
    int steps = (int) Math.round(1 / stepSize);
    int width = 1 + (int) (window * steps);
    Transition transition =
        new StaticHmc(
            width == 1
                ? rig.hmc()
                : new WindowedTrajectory(rig.leapfrog, dimension, Collections.nCopies(width, 1.0)),
            steps,
            0);
    return average(
        rig,
        150,
        () -> transition.apply(rig.point, stepSize, random, outcome),
        before -> outcome.acceptance / outcome.steps);
  }

  /** The share of moves that change mode, and the share of states that are in the second mode. */
  public record Crossing(double changes, double second) {}

  /** Over one long chain, which starts in equilibrium. */
  public Crossing crossing(
      Known target, int steps, double stepSize, double factor, boolean along, int iterations) {
    Rig rig = new Rig(target);
    Trajectory tempered = rig.tempered(factor, along);
    rig.equilibrate(random);
    double changes = 0;
    double second = 0;
    for (int i = 0; i < iterations; i++) {
      boolean before = target.isInSecondMode(rig.point.position);
      random.fillNormal(rig.point.momentum);
      outcome.clear();
      tempered.follow(rig.point, stepSize, steps, random, outcome);
      changes += before == target.isInSecondMode(rig.point.position) ? 0 : 1;
      second += before ? 1 : 0;
    }
    return new Crossing(changes / iterations, second / iterations);
  }
}
