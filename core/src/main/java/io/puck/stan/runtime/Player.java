package io.puck.stan.runtime;

import io.puck.math.Vectors;
import io.puck.stan.trace.Externals;
import io.puck.stan.trace.Replay;
import java.util.Arrays;

/** Replays a recording for one chain. Its calls go on the tape of a machine of its own. */
final class Player implements Externals {
  private final Tracer machine;
  private final Call[] calls;
  private final Replay replay;
  final double work;

  /** For each call, the slot of its first input, and that of each result. */
  private final int[] inputSlots;

  private final int[][] resultSlots;
  private final Tensor[][] arguments;

  Player(Recording recording, Tracer machine) {
    this.machine = machine;
    this.calls = recording.calls;
    this.inputSlots = new int[calls.length];
    this.resultSlots =
        Arrays.stream(calls).map(call -> new int[call.results]).toArray(int[][]::new);
    this.arguments =
        Arrays.stream(calls).map(call -> call.arguments.clone()).toArray(Tensor[][]::new);
    this.work = recording.schedule.work() + Arrays.stream(calls).mapToDouble(Call::work).sum();
    this.replay = new Replay(recording.schedule, this);
  }

  /** NaN wherever the program itself must be asked. */
  double logDensity(double[] position, double[] gradient) {
    if (calls.length > 0) {
      machine.reset(position.length);
      machine.position = position;
    }
    double logDensity;
    try {
      logDensity = replay.logDensity(position, gradient) + machine.target;
    } catch (StanError e) {
      return Double.NaN;
    }
    for (int i = 0; calls.length > 0 && i < gradient.length; i++) {
      gradient[i] += machine.adjoint(i + 1);
    }
    return Double.isFinite(logDensity) && Vectors.isFinite(gradient) ? logDensity : Double.NaN;
  }

  @Override
  public double value(int function, double[] operands) {
    machine.operands = operands;
    return machine.value(function);
  }

  @Override
  public double slope(int function, int operand, double[] operands, double value) {
    machine.operands = operands;
    machine.functionValue = value;
    return machine.slope(function, operand);
  }

  @Override
  public void forward(int number, double[] values, int[] addresses, int from, int to) {
    Call call = calls[number];
    machine.top = 0;
    machine.mark();
    inputSlots[number] = machine.slots(0);
    int next = from;
    for (int k = 0; k < call.varying.length; k++) {
      if (call.varying[k]) {
        Tensor x = machine.like(call.arguments[k], call.arguments[k].kind, true);
        machine.number(x);
        for (int i = 0; i < x.size; i++) {
          x.values[i] = values[addresses[next++]];
        }
        arguments[number][k] = x;
      }
    }
    Tensor result = machine.call(call.routine, arguments[number]);
    if (result.size != call.results) {
      throw StanError.rejection("the size of a result has changed.");
    }
    for (int i = 0; i < result.size; i++) {
      values[to + i] = result.values[i];
      resultSlots[number][i] = result.id(i);
    }
  }

  @Override
  public void reverse(int number, double[] adjoints, int[] addresses, int from, int to) {
    Call call = calls[number];
    for (int i = 0; i < call.results; i++) {
      machine.seed(resultSlots[number][i], adjoints[to + i]);
    }
    machine.unwind(machine);
    int count = 0;
    for (int k = 0; k < call.varying.length; k++) {
      count += call.varying[k] ? call.arguments[k].size : 0;
    }
    for (int i = 0; i < count; i++) {
      adjoints[addresses[from + i]] += machine.adjoint(inputSlots[number] + i);
    }
  }
}
