package io.puck.stan.runtime;

import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.stan.trace.Untraceable;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Records a trace, and keeps it only if it stands for the program at other points too. */
final class Audit {
  private static final int POINTS = 4;
  private static final int SHORTEST = 1200;
  private static final int SURELY_LONG = 5000;

  /** The two differ in their rounding, which a nearly singular matrix magnifies. */
  private static final double TOLERANCE = 1e-7;

  private Audit() {}

  /**
   * @param evenIfSlow whether it is wanted where the program's own code would be faster
   */
  static Optional<Recording> record(
      Target program, Supplier<Tracer> tracers, boolean evenIfSlow, RandomStream random) {
    try {
      Tracer tracer = tracers.get();
      double[] start = StartingPoints.draw(program, random);
      Recording recording = new Recording(tracer.record(start), tracer.calls);
      if (!evenIfSlow && !pays(tracer.trace.length(), recording.schedule.work())) {
        return Optional.empty();
      }
      Player player = new Player(recording, tracers.get());
      int agreed = 0;
      for (int k = 0; k < POINTS; k++) {
        double[] point = k == 0 ? start : StartingPoints.draw(program, random);
        double[] ours = new double[point.length];
        double[] theirs = new double[point.length];
        double replayed = player.logDensity(point, ours);
        double exact = program.logDensity(point, theirs);
        if (!Double.isNaN(replayed) && !(agree(replayed - exact, exact) && agree(ours, theirs))) {
          return Optional.empty();
        }
        agreed += Double.isNaN(replayed) ? 0 : 1;
      }
      // Where it seldom holds, as when a parameter picks a branch, it would only add to the work.
      return agreed < POINTS - 1 ? Optional.empty() : Optional.of(recording);
    } catch (Untraceable | StanError | BadInputException | StackOverflowError e) {

      return Optional.empty();
    }
  }

  /** A short trace beats the program's own code only if much of it has been simplified away. */
  private static boolean pays(int length, double work) {
    return length >= (work < length / 2.0 ? SHORTEST : SURELY_LONG);
  }

  /** Whether a difference could be the rounding of values of some size. */
  static boolean agree(double difference, double size) {
    return Math.abs(difference) <= TOLERANCE * (1 + Math.abs(size));
  }

  static boolean agree(double[] ours, double[] theirs) {
    double largest = Arrays.stream(theirs).map(Math::abs).max().orElse(0);
    return IntStream.range(0, ours.length).allMatch(i -> agree(ours[i] - theirs[i], largest));
  }
}
