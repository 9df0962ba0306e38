package io.puck.stan;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.Posterior;
import io.puck.model.density.StartingPoints;
import io.puck.stan.runtime.Compiled;
import io.puck.stan.runtime.Globals;
import io.puck.stan.runtime.Initials;
import io.puck.stan.runtime.LinearProgram;
import io.puck.stan.runtime.Machine;
import io.puck.stan.runtime.Recording;
import io.puck.stan.runtime.StanTarget;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Brings a program and its data together. */
public final class StanPosterior {
  private static final long TRANSFORMED_DATA_STREAM = -2;
  private static final long TRIAL_STREAM = -3;

  private static final long TRACE_STREAM = -4;

  private static final int MOST_SHOWN = 50;

  private StanPosterior() {}

  /** The transformed data are worked out here, once, and so are the same in every chain. */
  public static Globals prepare(StanProgram program, Machine.Inputs data, long seed) {
    return program.compiled().prepare(data, RandomStream.of(seed, TRANSFORMED_DATA_STREAM));
  }

  /**
   * Tries every block at one point, so that a fault shows before any chain starts.
   *
   * @param save the variables to keep; all of them if it is empty
   */
  public static Posterior<?> of(
      StanProgram program, Globals data, Initials initials, List<String> save, long seed) {
    return of(program, data, initials, save, seed, null);
  }

  /** The same, where a stream is given to put a regression's rows in random order, for subsets. */
  public static Posterior<?> of(
      StanProgram program,
      Globals data,
      Initials initials,
      List<String> save,
      long seed,
      @Nullable RandomStream shuffle) {
    Compiled compiled = program.compiled();
    StanTarget trial = new StanTarget(compiled, data, initials, save, 0, 1);
    if (trial.outputNames().isEmpty()) {
      throw new BadInputException(
          "The program has nothing to save: no parameter or generated quantity has any element.");
    }
    List<String> printed = new ArrayList<>();
    trial.printTo(
        line -> {
          if (printed.size() < MOST_SHOWN) {
            printed.add(line);
          }
        });
    int parts;
    try {
      double[] start = StartingPoints.draw(trial, RandomStream.of(seed, TRIAL_STREAM));
      // Each part would print the same again.
      parts = printed.isEmpty() ? trial.parts(start) : 1;
      trial.outputs(start, new double[trial.outputNames().size()]);
    } catch (BadInputException e) {
      // What the program printed is likely to be about this fault.
      printed.forEach(System.err::println);
      throw e;
    }
    int rows = trial.rows();
    RandomStream random = RandomStream.of(seed, TRACE_STREAM);
    trial.printTo(line -> {});
    Variant linear = program.linear();
    Optional<Posterior<?>> regression =
        (printed.isEmpty() && rows == 0 && LinearProgram.maySuit(data)
                ? linear.compile()
                : Optional.<Compiled>empty())
            .flatMap(
                code ->
                    LinearProgram.of(
                        code,
                        linear.source().densityData(),
                        linear.source().chainData(),
                        trial,
                        data,
                        random,
                        shuffle));
    if (regression.isPresent()) {
      return regression.get();
    }
    Optional<Compiled> traceable =
        printed.isEmpty() ? program.tracer().compile() : Optional.empty();
    Compiled tracer = traceable.orElse(compiled);
    StanTarget model = new StanTarget(compiled, data, initials, save, rows, parts);
    model.printTo(line -> {});
    List<Recording> recordings = traceable.isPresent() ? model.record(tracer, random) : List.of();
    return new Posterior<>(
        data.with(recordings),
        shared ->
            new StanTarget(compiled, shared, initials, save, rows, parts)
                .replaying(tracer, shared.recordings));
  }
}
