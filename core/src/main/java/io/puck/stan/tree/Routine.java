package io.puck.stan.tree;

import io.puck.stan.syntax.Type;
import java.util.List;

/** A function with a body: the user's, or one of the library's for particular argument types. */
public final class Routine {
  public final String name;
  public final Type result;
  public final List<Variable> arguments;
  public final boolean fromLibrary;

  /** Set after the routine is made, since it may call itself. */
  public Statement body = new Statement.Group(List.of());

  public Routine(String name, Type result, List<Variable> arguments, boolean fromLibrary) {
    this.name = name;
    this.result = result;
    this.arguments = arguments;
    this.fromLibrary = fromLibrary;
  }

  public List<Type> types() {
    return arguments.stream().map(argument -> argument.type).toList();
  }

  public boolean changesTarget() {
    return name.endsWith("_lp") || name.endsWith("_jacobian");
  }

  public boolean isRandom() {
    return name.endsWith("_rng") || name.endsWith("_rng__");
  }

  public boolean isDensity() {
    return name.endsWith("_lpdf") || name.endsWith("_lpmf");
  }
}
