package io.puck.model.density;

import io.puck.math.RandomStream;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/** A differentiable density on all of R^n. An instance has scratch space and serves one chain. */
public interface Target extends Structure<Target> {
  int dimension();

  /** Returns the log density and overwrites {@code gradient}. NaN counts as zero density. */
  double logDensity(double[] position, double[] gradient);

  /**
   * Writes the gradient of one of {@code count} terms that sum to the log density: a range of its
   * {@link #rows}, and an equal share of the rest.
   */
  default void subsetGradient(double[] position, int subset, int count, double[] gradient) {
    throw new UnsupportedOperationException("This target has no rows");
  }

  /**
   * Says that the target is already near a standard normal.
   *
   * @param leading the coordinates, at the start, whose tails may still be far from normal
   * @param passes what the model spent on making it so
   * @param rivals modes other than that at the origin
   */
  record Standardised(int leading, double passes, List<Rival> rivals) implements Serializable {}

  /**
   * Another mode of a standardised target.
   *
   * @param leading its leading coordinates
   * @param logMass less that of the mode at the origin
   */
  record Rival(double[] leading, double logMass) implements Serializable {}

  /**
   * A rough count of the work of a gradient, in the multiplications and additions of a plain loop.
   */
  default double work() {
    return 50.0 * dimension() + rows() * (10 + 0.3 * dimension());
  }

  default Optional<Standardised> standardised() {
    return Optional.empty();
  }

  /**
   * A copy of the variables that the density is conditional on, which trajectories hold still (Neal
   * §4.3).
   */
  default double[] held() {
    return new double[0];
  }

  /** Sets those variables. */
  default void hold(double[] state) {}

  /** Updates those variables given a position, and writes them to {@code state}. */
  default void update(double[] position, double[] state, RandomStream random) {}

  /**
   * What a coordinate stands for.
   *
   * @param bounds 1 if it is the log of a parameter's distance from a bound, 2 if it is the logit
   *     of its place between two, and otherwise 0
   * @param unit the change in the parameter for a unit of the coordinate, or of its exponential or
   *     logistic
   */
  record Axis(int bounds, double unit) {
    public static final Axis PLAIN = new Axis(0, 1);
  }

  default List<Axis> axes() {
    return Collections.nCopies(dimension(), Axis.PLAIN);
  }

  /** Why a point last had zero density, if the model says. */
  default Optional<String> lastRejection() {
    return Optional.empty();
  }

  /**
   * Runs one climb or scout, in which a point may be given zero density because it is far dearer to
   * evaluate than the highest point so far.
   */
  default <T> T frugally(Supplier<T> search) {
    return search.get();
  }

  /** Whether the user has said where the chains start. */
  default boolean hasInitialValues() {
    return false;
  }

  /** Says whose initial values apply from here on. Chains count from 1. */
  default void startChain(int number) {}

  /** Moves a random starting point to where the user has said. NaN if that cannot be done. */
  default void applyInitialValues(double[] position) {}

  /** Gives the stream that any random {@link #outputs} draw from. */
  default void drawWith(RandomStream random) {}

  /** The coordinates of any parameters that the {@link #outputs} leave out. */
  default int[] unsaved() {
    return new int[0];
  }

  /** The parameter behind a coordinate, for messages. */
  String coordinateName(int coordinate);

  List<String> outputNames();

  /** Computes the variables of {@link #outputNames} at a position. */
  void outputs(double[] position, double[] outputs);
}
