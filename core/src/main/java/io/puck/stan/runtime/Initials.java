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
 */
public record Initials(Map<String, Tensor> values, double radius) implements Serializable {
  static final double USUAL_RADIUS = 2;
  public static final Initials RANDOM = new Initials(Map.of(), USUAL_RADIUS);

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
    return new Initials(values, USUAL_RADIUS);
  }
}
