package io.puck.stan.runtime;

import io.puck.stan.syntax.Block;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;

/**
 * Where the chains start.
 *
 * @param values for some of the parameters, by name
 * @param radius the others start within this distance of 0, on the unconstrained scale
 * @param given whether the user has said so, even if it is what is usual
 */
public record Initials(Map<String, Tensor> values, double radius, boolean given)
    implements Serializable {
  static final double USUAL_RADIUS = 2;
  public static final Initials RANDOM = new Initials(Map.of(), USUAL_RADIUS, false);

  public static Initials within(double radius) {
    return new Initials(Map.of(), radius, true);
  }

  /** Reads whichever parameters have values. */
  public static Initials read(Machine.Inputs inputs, Compiled program, Globals data) {
    Map<String, Tensor> values = new HashMap<>();
    for (int i = 0; i < program.declared().size(); i++) {
      Declared variable = program.declared().get(i);
      if (variable.block() == Block.PARAMETERS) {
        inputs
            .read(variable, data.variables[i])
            .ifPresent(value -> values.put(variable.name(), value));
      }
    }
    return new Initials(values, USUAL_RADIUS, !values.isEmpty());
  }
}
