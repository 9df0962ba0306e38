package io.puck.stan.runtime;

import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.Type;
import io.puck.stan.syntax.TypeName;
import java.io.Serializable;
import java.util.List;

/**
 * A variable at the top level of a block.
 *
 * @param sizeNames for each size, the variable that it is; empty where it is any other expression
 * @param upperName the same for the upper bound
 */
public record Declared(
    String name,
    Type type,
    TypeName typeName,
    Block block,
    Place place,
    List<String> sizeNames,
    String upperName)
    implements Serializable {
  /** The variable as the program names it, where this is a leaf of a tuple or a complex one. */
  public String stem() {
    return name.replaceFirst(":.*", "");
  }
}
