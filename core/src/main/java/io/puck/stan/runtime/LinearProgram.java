package io.puck.stan.runtime;

import io.puck.math.RandomStream;
import io.puck.model.density.Posterior;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.regression.BareLikelihood;
import io.puck.regression.family.Family;
import java.io.Serializable;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/**
 * A program without its regression's likelihood, and what each chain needs to put the two together.
 *
 * @param constant what the program's log density has besides the two
 */
public record LinearProgram(
    Compiled code, Initials initials, List<String> save, boolean hasIntercept, double constant)
    implements Serializable {
  /** With fewer rows, a trace is as fast. */
  private static final int FEWEST_ROWS = 2000;

  /**
   * The rest of the program must have so many times fewer parameters and data than there are rows.
   */
  private static final int LIGHTER = 10;

  private static final int POINTS = 2;

  /** What is broadcast. */
  public static final class Data implements Serializable {
    private static final long serialVersionUID = 1;

    private final Globals globals;
    private final Serializable rows;

    private Data(Globals globals, Serializable rows) {
      this.globals = globals;
      this.rows = rows;
    }
  }

  /** Whether so many data could have enough rows. */
  public static boolean maySuit(Globals data) {
    return data.bytes() >= 2L * Double.BYTES * FEWEST_ROWS;
  }

  /**
   * Empty unless the rows are many, are most of the work, and give the log density of the whole
   * program at some random points.
   *
   * @param densityData the variables that the rest of the log density reads
   * @param chainData those that a chain still needs
   */
  public static Optional<Posterior<?>> of(
      Compiled code,
      List<Integer> densityData,
      List<Integer> chainData,
      StanTarget whole,
      Globals data,
      RandomStream random,
      @Nullable RandomStream shuffle) {
    Machine machine = code.newMachine();
    machine.variables = data.variables;
    machine.load();
    try {
      machine.prepare();
    } catch (StanError unreachedByTheProgram) {
      return Optional.empty();
    }
    LinearRows rows = machine.linear.rows;
    long rest =
        whole.dimension() + densityData.stream().mapToLong(i -> data.variables[i].size).sum();
    if (rows == null
        || !rows.lineUp
        || rows.columns() == 0
        || rows.rows() < Math.max(FEWEST_ROWS, LIGHTER * rest)) {
      return Optional.empty();
    }
    Tensor[] needed = data.variables.clone();
    for (int i = 0; i < needed.length; i++) {
      boolean isSpare =
          code.declared().get(i).block().isData()
              && needed[i] != null
              && needed[i].rank > 0
              && !chainData.contains(i);
      needed[i] = isSpare ? new Tensor() : needed[i];
    }
    Globals globals = new Globals(needed, List.of());
    Posterior<?> likelihood =
        BareLikelihood.of(Family.of(rows.family), rows.hasIntercept, rows, shuffle);
    LinearProgram unshifted =
        new LinearProgram(code, whole.initials, whole.save, rows.hasIntercept, 0);
    OptionalDouble constant = gap(whole, unshifted.over(globals, likelihood).newTarget(), random);
    return constant.isEmpty()
        ? Optional.empty()
        : Optional.of(
            new LinearProgram(
                    code, whole.initials, whole.save, rows.hasIntercept, constant.getAsDouble())
                .over(globals, likelihood));
  }

  /**
   * The constant between two log densities, from the higher point. Empty if they differ by more
   * than that.
   */
  private static OptionalDouble gap(Target whole, Target parts, RandomStream random) {
    double[] heights = new double[POINTS];
    double[] gaps = new double[POINTS];
    for (int k = 0; k < POINTS; k++) {
      double[] point = StartingPoints.draw(parts, random);
      double[] theirs = new double[point.length];
      double[] ours = new double[point.length];
      heights[k] = whole.logDensity(point, theirs);
      double height = parts.logDensity(point, ours);
      gaps[k] = heights[k] - height;
      if (!Audit.agree(ours, theirs)
          || !Audit.agree(gaps[k] - gaps[0], Math.abs(heights[k]) + Math.abs(heights[0]))) {
        return OptionalDouble.empty();
      }
    }
    return OptionalDouble.of(gaps[heights[0] > heights[1] ? 0 : 1]);
  }

  @SuppressWarnings("unchecked")
  <D> Posterior<?> over(Globals globals, Posterior<D> likelihood) {
    Posterior.Recipe<D> recipe = likelihood.recipe();
    return new Posterior<>(
        new Data(globals, (Serializable) likelihood.data()),
        shared -> new LinearTarget(this, shared.globals, recipe.bind((D) shared.rows)));
  }
}
