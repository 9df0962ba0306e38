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

  private static final long AUDIT_STREAM = -4;

  /** With fewer data and entries on the tape, a trace would be slower than the program. */
  private static final int FEWEST_VALUES = 150;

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
    boolean staysWhole;
    try {
      double[] start = StartingPoints.draw(trial, RandomStream.of(seed, TRIAL_STREAM));
      staysWhole =
          !printed.isEmpty() || data.bytes() / Double.BYTES + trial.tapeLength() < FEWEST_VALUES;
      // Each part would print the same again.
      parts = printed.isEmpty() ? trial.parts(start) : 1;
      trial.outputs(start, new double[trial.outputNames().size()]);
    } catch (BadInputException e) {
      // What the program printed is likely to be about this fault.
      printed.forEach(System.err::println);
      throw e;
    }
    Whole whole = new Whole(compiled, initials, save, trial.rows(), parts);
    RandomStream random = RandomStream.of(seed, AUDIT_STREAM);
    Optional<Posterior<?>> faster =
        staysWhole
            ? Optional.empty()
            : asRegression(program.linear(), whole, data, random, shuffle)
                .or(() -> traced(program.tracer(), whole, data, random));
    return faster.orElseGet(() -> new Posterior<>(data, whole));
  }

  /** The program as it is written. */
  private record Whole(Compiled code, Initials initials, List<String> save, int rows, int parts)
      implements Posterior.Recipe<Globals> {
    @Override
    public StanTarget bind(Globals data) {
      return new StanTarget(code, data, initials, save, rows, parts);
    }

    StanTarget silent(Globals data) {
      StanTarget target = bind(data);
      target.printTo(line -> {});
      return target;
    }
  }

  private static Optional<Posterior<?>> asRegression(
      Variant linear,
      Whole whole,
      Globals data,
      RandomStream random,
      @Nullable RandomStream shuffle) {
    return whole.rows() > 0 || !LinearProgram.maySuit(data)
        ? Optional.empty()
        : linear
            .compile()
            .flatMap(
                code ->
                    LinearProgram.of(
                        code,
                        linear.source().densityData(),
                        linear.source().chainData(),
                        whole.silent(data),
                        data,
                        random,
                        shuffle));
  }

  private static Optional<Posterior<?>> traced(
      Variant tracer, Whole whole, Globals data, RandomStream random) {
    return tracer
        .compile()
        .flatMap(
            code -> {
              List<Recording> recordings = whole.silent(data).record(code, false, random);
              return recordings.isEmpty()
                  ? Optional.empty()
                  : Optional.of(
                      new Posterior<>(
                          data.with(recordings),
                          shared -> whole.bind(shared).replaying(code, shared.recordings)));
            });
  }
}
