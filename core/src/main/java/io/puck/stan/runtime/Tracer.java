package io.puck.stan.runtime;

import io.puck.stan.trace.Real;
import io.puck.stan.trace.Schedule;
import io.puck.stan.trace.Trace;
import io.puck.stan.trace.Untraceable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * The base of a program's second class, which evaluates the log density once and records a {@link
 * Trace} of it. There, a value's slot is its node. The same class runs the functions and calls that
 * a replay leaves to the program.
 */
public abstract class Tracer extends Machine {
  public Trace trace = new Trace(0);

  /** What each call of the trace was given. */
  final List<Call> calls = new ArrayList<>();

  /** The first result of each call of one argument, so that a matrix is factorised only once. */
  private final Map<Object, Integer> made = new HashMap<>();

  /** The operands of the function that is being evaluated, and its value. */
  public double[] operands = {};

  public double functionValue;

  /** Evaluates one of the program's functions of scalars. */
  public abstract double value(int function);

  /** Its partial derivative by one operand. */
  public abstract double slope(int function, int operand);

  /** Runs one of the program's calls of the runtime. */
  public abstract Tensor call(int routine, Tensor[] arguments);

  @Override
  public final void prepare() {
    throw new IllegalStateException("A tracer has only the log density");
  }

  @Override
  public final void generate() {
    prepare();
  }

  @Override
  public final void export() {
    prepare();
  }

  /** Throws {@link Untraceable} or {@link StanError} if it cannot. */
  final Schedule record(double[] point) {
    load();
    reset(point.length);
    position = point;
    trace = new Trace(point.length);
    parameters();
    model();
    trace.increment(1, Real.of(target));
    return trace.schedule();
  }

  public static Real real(double value, int node) {
    return new Real(value, node);
  }

  @SuppressWarnings(
      "DoNotCallSuggester") // Generated code calls it, where a throw would leave lines unreachable.
  public static void giveUp(String reason) {
    throw new Untraceable(reason);
  }

  static Real element(Tensor x, int offset) {
    return new Real(x.values[offset], x.id(offset));
  }

  static Real[] elements(Tensor x, int from, int count) {
    Real[] elements = new Real[count];
    Arrays.setAll(elements, i -> element(x, from + i));
    return elements;
  }

  /** Whether some element does depend on the parameters, with these data. */
  static boolean varies(Tensor x) {
    for (int i = 0; x.active && i < x.size; i++) {
      if (x.ids[i] != 0) {
        return true;
      }
    }
    return false;
  }

  /** Makes a call, and records it whole. */
  public final Tensor opaque(int routine, Tensor[] arguments) {
    return opaque(routine, arguments, Arrays.stream(arguments).anyMatch(Tracer::varies));
  }

  /** The same for the transform of the next parameter, which reads the coordinates itself. */
  public final Tensor transformed(int routine) {
    return opaque(routine, new Tensor[] {scalar(used, 0, false)}, true);
  }

  /** This, with some coordinates used already. */
  public final Machine after(Tensor count) {
    used = (int) count.values[0];
    return this;
  }

  private Tensor opaque(int routine, Tensor[] arguments, boolean isRecorded) {
    Tensor[] constants = new Tensor[arguments.length];
    boolean[] varying = new boolean[arguments.length];
    List<Real> inputs = new ArrayList<>();
    for (int k = 0; k < arguments.length; k++) {
      Tensor x = arguments[k];
      constants[k] = constant(x);
      varying[k] = varies(x);
      if (varying[k]) {
        Collections.addAll(inputs, elements(x, 0, x.size));
      }
    }
    double before = target;
    Tensor result = copy(call(routine, constants), false);
    int first = 0;
    if (isRecorded) {
      boolean isPure = target == before && arguments.length == 1 && varying[0];
      target = before;
      Function<Object, Integer> record =
          key -> {
            calls.add(new Call(routine, constants, varying, result.size));
            return trace.call(calls.size() - 1, inputs.toArray(Real[]::new), result.size);
          };
      first =
          isPure
              ? made.computeIfAbsent(List.of(routine, arguments[0].shape(), inputs), record)
              : record.apply(routine);
    }
    result.allocate(result.kind, true);
    for (int i = 0; i < result.size; i++) {
      result.ids[i] = isRecorded ? first + i : 0;
    }
    return result;
  }
}
