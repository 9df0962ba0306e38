package io.puck.stan.tree;

import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Type;
import org.jspecify.annotations.Nullable;

/** A variable. Two are the same only if they are one object. */
public final class Variable {
  /** Where a variable comes from. */
  public enum Role {
    /** Declared at the top of a block other than the model, and so seen by later blocks. */
    GLOBAL,
    LOCAL,
    ARGUMENT,
    DATA_ARGUMENT,
    LOOP,
    /** Made by the compiler, and set once. */
    TEMPORARY
  }

  public final String name;
  public final Type type;
  public final Role role;

  /** Null inside a function. */
  public final @Nullable Block block;

  /** The one value of a temporary. */
  public final @Nullable Expression definition;

  public Variable(String name, Type type, Role role, @Nullable Block block) {
    this(name, type, role, block, null);
  }

  private Variable(
      String name, Type type, Role role, @Nullable Block block, @Nullable Expression definition) {
    this.name = name;
    this.type = type;
    this.role = role;
    this.block = block;
    this.definition = definition;
  }

  public static Variable holding(Expression value) {
    return new Variable("", value.type(), Role.TEMPORARY, null, value);
  }

  /** Whether it is declared at the top of the data or transformed data block. */
  public boolean isData() {
    return role == Role.GLOBAL && block != null && block.isData();
  }
}
