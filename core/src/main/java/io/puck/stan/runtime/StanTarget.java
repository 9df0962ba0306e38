package io.puck.stan.runtime;

import static java.util.Objects.requireNonNull;

import io.puck.math.OrderedSum;
import io.puck.math.RandomStream;
import io.puck.math.Vectors;
import io.puck.model.density.StartingPoints;
import io.puck.model.density.Target;
import io.puck.stan.syntax.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A compiled program and its data, as one chain's target. */
public sealed class StanTarget implements Target permits LinearTarget {
  /** A variable whose elements are saved, with their offsets in the order of the names. */
  private record Saved(int index, int[] order, boolean generated) {}

  /**
   * The terms in each part of a sum that threads share, and the most parts, each of which repeats
   * the rest of the program.
   */
  private static final int FEWEST_IN_PART = 2048;

  private static final int MOST_PARTS = 8;

  /**
   * Each runs the whole program, with one slice of its {@code reduce_sum}s taken as many times as
   * there are parts.
   */
  private final StanTarget[] parts;

  private final OrderedSum<StanTarget[]> sum;
  private final Compiled program;
  final Machine machine;
  final Initials initials;
  final List<String> save;
  private @Nullable Player player;
  private final List<Saved> saved = new ArrayList<>();
  private final List<String> outputNames = new ArrayList<>();

  /** The index of each parameter, by the first of its coordinates. */
  private final TreeMap<Integer, Integer> parameters = new TreeMap<>();

  private final int coordinates;
  private final boolean generates;
  private @Nullable StanError rejection;
  private int rejectionLine;
  private boolean hasWarned;
  private int chain = 1;

  /**
   * With no names in {@code save}, every variable is saved.
   *
   * @param rows what {@link #rows} has been found to be, or 0
   * @param parts what {@link #parts} has been found to be, or 1
   */
  public StanTarget(
      Compiled program, Globals data, Initials initials, List<String> save, int rows, int parts) {
    this.parts = new StanTarget[parts == 1 ? 0 : parts];
    for (int k = 0; k < this.parts.length; k++) {
      this.parts[k] = new StanTarget(program, data, initials, save, rows, 1);
      this.parts[k].machine.slices.take(k, parts, true);
    }
    this.sum =
        new OrderedSum<>(
            parts,
            this.parts,
            () -> this.parts,
            (all, position, part, count, gradient) -> all[part].logDensity(position, gradient));
    this.program = program;
    this.initials = initials;
    this.save = save;
    this.machine = program.newMachine();
    machine.variables = data.variables;
    machine.slices.rows = rows;
    machine.load();
    int count = 0;
    for (int i = 0; i < program.declared().size(); i++) {
      Declared variable = program.declared().get(i);
      Tensor shape = data.variables[i];
      if (variable.block() == Block.PARAMETERS) {
        parameters.put(count, i);
        count += coordinates(variable, shape);
      }
      if (!variable.block().isData() && (save.isEmpty() || save.contains(variable.stem()))) {
        int[] order = shape.outputOrder();
        saved.add(new Saved(i, order, variable.block() == Block.GENERATED_QUANTITIES));
        Arrays.stream(order)
            .forEach(offset -> outputNames.add(variable.name() + shape.label(offset)));
      }
    }
    this.coordinates = count;
    this.generates = save.isEmpty() || saved.stream().anyMatch(Saved::generated);
  }

  private static int coordinates(Declared variable, Tensor shape) {
    try {
      return Transforms.coordinates(variable.typeName(), shape);
    } catch (StanError e) {
      throw variable.place().error(String.valueOf(e.getMessage()));
    }
  }

  /** The length of the tape of the latest evaluation. */
  public int tapeLength() {
    return machine.length();
  }

  /** The targets that evaluate the log density: this one, or its parts. */
  private List<StanTarget> workers() {
    return parts.length == 0 ? List.of(this) : List.of(parts);
  }

  /**
   * Traces the log density, or each of its parts. Empty unless each recording agrees with the
   * program at some random points.
   */
  public List<Recording> record(Compiled tracer, boolean evenIfSlow, RandomStream random) {
    List<Recording> recordings = new ArrayList<>();
    for (StanTarget worker : workers()) {
      Optional<Recording> recording =
          Audit.record(worker, () -> worker.newTracer(tracer), evenIfSlow, random);
      if (recording.isEmpty()) {
        return List.of();
      }
      recordings.add(recording.get());
    }
    return recordings;
  }

  /** From here on, replays what {@link #record} gave. */
  public StanTarget replaying(Compiled tracer, Recording[] recordings) {
    for (int k = 0; k < recordings.length; k++) {
      workers().get(k).player = new Player(recordings[k], newTracer(tracer));
    }
    return this;
  }

  private Tracer newTracer(Compiled code) {
    Tracer tracer = (Tracer) code.newMachine();
    tracer.variables = machine.variables;
    tracer.slices.follow(machine.slices);
    return tracer;
  }

  /** Sends what the program prints somewhere other than standard error. */
  public void printTo(Consumer<String> out) {
    machine.printing.out = out;
    Arrays.stream(parts).forEach(part -> part.printTo(out));
  }

  /**
   * The seconds that each {@code profile} block takes over some work, not counting the reverse
   * sweep.
   */
  public Map<String, Double> profile(Runnable work) {
    machine.profiles.start(program.texts().size());
    // A replay has no blocks to time.
    Player replay = player;
    player = null;
    work.run();
    player = replay;
    Map<String, Double> seconds = machine.profiles.seconds(program.texts());
    machine.profiles.start(0);
    return seconds;
  }

  @Override
  public double work() {
    return workers().stream()
        .mapToDouble(
            each -> each.player == null ? Target.super.work() / workers().size() : each.player.work)
        .sum();
  }

  /** A program with no parameters gets one standard normal coordinate, which nothing reads. */
  @Override
  public int dimension() {
    return Math.max(1, coordinates);
  }

  @Override
  public double logDensity(double[] position, double[] gradient) {
    if (parts.length == 0) {
      double replayed = player == null ? Double.NaN : player.logDensity(position, gradient);
      return Double.isNaN(replayed) ? evaluate(position, gradient) : replayed;
    }
    for (StanTarget part : parts) {
      part.machine.readsTarget = false;
    }
    Arrays.fill(gradient, 0);
    double logDensity = sum.at(position, gradient) / parts.length;
    Vectors.scale(gradient, 1.0 / parts.length);
    for (StanTarget part : parts) {
      // The whole has the last word where a part cannot stand for its share, and says why it
      // rejects.
      if (part.machine.readsTarget || !Double.isFinite(logDensity)) {
        return evaluate(position, gradient);
      }
    }
    return logDensity;
  }

  /**
   * The parts to cut the sums into, judged at a point of finite density. The rest of the program
   * must be little beside each.
   */
  public int parts(double[] position) {
    double[] gradient = new double[position.length];
    if (rows() < 2 * FEWEST_IN_PART || machine.readsTarget) {
      return 1;
    }
    machine.slices.take(0, rows(), true);
    evaluate(position, gradient);
    machine.slices.take(0, 1, false);
    return Math.min(MOST_PARTS, OrderedSum.parts(rows(), FEWEST_IN_PART, machine.length() / 4));
  }

  private double evaluate(double[] position, double[] gradient) {
    try {
      start(position);
      machine.model();
      finishModel();
      if (coordinates == 0) {
        machine.target -= 0.5 * position[0] * position[0];
        machine.seed(1, -position[0]);
      }
      machine.reverse(machine);
    } catch (StanError | StackOverflowError e) {
      reject(e);
      Arrays.fill(gradient, 0);
      return Double.NEGATIVE_INFINITY;
    }
    for (int i = 0; i < gradient.length; i++) {
      gradient[i] = machine.adjoint(i + 1);
    }
    machine.odeSteps.endEvaluation(machine.target);
    return machine.target;
  }

  /** Adds whatever the class of the program leaves out of the log density. */
  void finishModel() {}

  private void start(double[] position) {
    machine.reset(position.length);
    machine.position = position;
    machine.used = 0;
    machine.odeSteps.beginEvaluation();
    machine.parameters();
  }

  private void reject(Throwable fault) {
    if (!(fault instanceof StanError error) || error.isFatal()) {
      throw program.failure(machine, fault);
    }
    rejection = error;
    rejectionLine = machine.line;
  }

  @Override
  public Optional<String> lastRejection() {
    return Optional.ofNullable(rejection)
        .map(error -> program.places().get(rejectionLine).show(String.valueOf(error.getMessage())));
  }

  @Override
  public <T> T frugally(Supplier<T> search) {
    setSearching(true);
    try {
      return search.get();
    } finally {
      setSearching(false);
    }
  }

  private void setSearching(boolean searching) {
    machine.odeSteps.setSearching(searching);
    Arrays.stream(parts).forEach(part -> part.setSearching(searching));
  }

  @Override
  public boolean hasInitialValues() {
    return initials.given();
  }

  @Override
  public void startChain(int number) {
    chain = number;
  }

  @Override
  public void applyInitialValues(double[] position) {
    Vectors.scale(position, initials.radius() / Initials.USUAL_RADIUS);
    Map<String, Tensor> values = initials.values().get((chain - 1) % initials.values().size());
    if (values.isEmpty()) {
      return;
    }
    Machine.Inputs none = machine.inputs;
    machine.inputs = (variable, shape) -> Optional.ofNullable(values.get(variable.name()));
    try {
      start(position);
    } catch (StanError | StackOverflowError e) {
      reject(e);
      Arrays.fill(position, Double.NaN);
    } finally {
      machine.inputs = none;
    }
  }

  /**
   * The terms of the longest {@code reduce_sum}, which are known once the density has been
   * evaluated.
   */
  @Override
  public int rows() {
    return machine.slices.rows;
  }

  @Override
  public void subsetGradient(double[] position, int subset, int count, double[] gradient) {
    machine.slices.take(subset, count, false);
    // The subset's terms are taken count times, with the rest once, and then scaled back.
    double logDensity = evaluate(position, gradient);
    machine.slices.take(0, 1, false);

    Vectors.scale(gradient, Double.isFinite(logDensity) ? 1.0 / count : Double.NaN);
  }

  /** As they are at one point, since bounds may depend on other parameters. */
  @Override
  public List<Axis> axes() {
    double[] position = StartingPoints.draw(this, RandomStream.of(0, 0));
    Axis[] axes = Collections.nCopies(dimension(), Axis.PLAIN).toArray(Axis[]::new);
    machine.axes = axes;
    start(position);
    machine.axes = new Axis[0];
    return List.of(axes);
  }

  @Override
  public String coordinateName(int coordinate) {
    Map.Entry<Integer, Integer> parameter = parameters.floorEntry(coordinate);
    if (parameter == null) {
      return "lp__";
    }
    Declared variable = program.declared().get(parameter.getValue());
    Tensor shape = machine.variables[parameter.getValue()];
    return variable.name()
        + (variable.typeName().isPlain() && shape.size > 0
            ? shape.label(coordinate - parameter.getKey())
            : "");
  }

  @Override
  public int[] unsaved() {
    Set<Integer> kept = saved.stream().map(Saved::index).collect(Collectors.toSet());
    return IntStream.range(0, coordinates)
        .filter(i -> !kept.contains(requireNonNull(parameters.floorEntry(i)).getValue()))
        .toArray();
  }

  @Override
  public List<String> outputNames() {
    return outputNames;
  }

  @Override
  public void drawWith(RandomStream random) {
    machine.random = random;
  }

  /** As in Stan, a rejection in the generated quantities makes them NaN for that draw. */
  @Override
  public void outputs(double[] position, double[] outputs) {
    boolean constrained = false;
    boolean generated = false;
    try {
      start(position);
      machine.export();
      constrained = true;
      if (generates) {
        machine.generate();
      }
      generated = true;
    } catch (StanError | StackOverflowError e) {
      reject(e);
      if (!hasWarned) {
        machine.printing.out.accept(
            "Warning: a draw's generated quantities are NaN. " + lastRejection().orElse(""));
      }
      hasWarned = true;
    }
    int next = 0;
    for (int k = 0; k < saved.size(); k++) {
      Saved each = saved.get(k);
      for (int offset : each.order()) {
        outputs[next++] =
            (each.generated() ? generated : constrained)
                ? machine.outputs[each.index()].values[offset]
                : Double.NaN;
      }
    }
  }
}
