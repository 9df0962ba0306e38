package io.puck.stan.runtime;

import io.puck.math.Cancellation;
import io.puck.math.RandomStream;
import io.puck.model.BadInputException;
import io.puck.stan.syntax.Block;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Works out generated quantities again, from stored values of the parameters. An instance serves
 * one thread.
 */
public final class Regeneration {
  private final StanTarget target;
  private final List<Tensor> parameters = new ArrayList<>();
  private final List<String> parameterNames = new ArrayList<>();

  /** {@code save} names the variables that are wanted. */
  public Regeneration(Compiled program, Globals data, List<String> save) {
    Map<String, Tensor> values = new HashMap<>();
    for (int i = 0; i < program.declared().size(); i++) {
      Declared variable = program.declared().get(i);
      if (variable.block() == Block.PARAMETERS) {
        Tensor value =
            new Tensor().dims(data.variables[i], 0).allocate(data.variables[i].kind, false);
        values.put(variable.name(), value);
        parameters.add(value);
        IntStream.range(0, value.size)
            .forEach(offset -> parameterNames.add(variable.name() + value.label(offset)));
      }
    }
    this.target =
        new StanTarget(
            program, data, new Initials(List.of(values), Initials.USUAL_RADIUS, true), save, 0, 1);
  }

  /** The elements whose draws it needs, in order. */
  public List<String> parameterNames() {
    return parameterNames;
  }

  public List<String> outputNames() {
    return target.outputNames();
  }

  /** Each output under a range of the draws. Every draw has its own random numbers. */
  public double[][] generate(double[][] draws, int from, int to, long seed) {
    double[] position = new double[target.dimension()];
    double[] row = new double[outputNames().size()];
    double[][] outputs = new double[row.length][to - from];
    for (int s = from; s < to; s++) {
      Cancellation.check();
      int next = 0;
      for (Tensor parameter : parameters) {
        for (int i = 0; i < parameter.size; i++) {
          parameter.values[i] = draws[next++][s];
        }
      }
      target.applyInitialValues(position);
      if (Arrays.stream(position).anyMatch(Double::isNaN)) {
        throw new BadInputException(
            "Draw "
                + (s + 1)
                + " of the run does not suit this program and its data. "
                + target.lastRejection().orElse(""));
      }
      target.drawWith(RandomStream.of(~seed, s));
      target.outputs(position, row);
      for (int j = 0; j < row.length; j++) {
        outputs[j][s - from] = row[j];
      }
    }
    return outputs;
  }
}
