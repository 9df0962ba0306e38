package io.puck.stan.generate;

import io.puck.stan.library.Body;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Part;
import io.puck.stan.tree.Routine;
import io.puck.stan.tree.Statement;
import io.puck.stan.tree.Variable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Set;

/** Finds the expressions that have one value for a whole run. */
final class Constants {
  private final IdentityHashMap<Part, Boolean> known = new IdentityHashMap<>();
  private final IdentityHashMap<Expression, Boolean> cheap = new IdentityHashMap<>();
  private final Map<Routine, Boolean> silent = new HashMap<>();

  boolean isConstant(Part part) {
    Boolean constant = known.get(part);
    if (constant == null) {
      constant = allows(part) && part.parts().stream().allMatch(this::isConstant);
      known.put(part, constant);
    }
    return constant;
  }

  private boolean allows(Part part) {
    if (part instanceof Expression.Read read) {
      Variable variable = read.variable();
      return variable.isData() || (variable.definition != null && isConstant(variable.definition));
    }
    return !(part instanceof Expression.Target) && !hasEffect(part);
  }

  /** Whether this part itself draws, prints or changes the target. */
  boolean hasEffect(Part part) {
    if (part instanceof Expression.Call call) {
      Set<Routine> seen = new HashSet<>();
      if (!isSilent(call.routine(), seen)) {
        return true;
      }
      seen.forEach(routine -> silent.put(routine, true));
      return false;
    }
    return part instanceof Expression.Builtin builtin && !builtin.entry().pure();
  }

  /**
   * Inside a cycle of calls, an effect is certain when it is found, but silence only at the end.
   */
  private boolean isSilent(Routine routine, Set<Routine> seen) {
    if (silent.containsKey(routine) || !seen.add(routine)) {
      return silent.getOrDefault(routine, true);
    }
    boolean hasEffect =
        routine.isRandom()
            || routine.changesTarget()
            || routine.body.contains(
                part ->
                    (part instanceof Statement.Say say && say.verb().equals("print"))
                        || (part instanceof Expression.Call call
                            && !isSilent(call.routine(), seen)));
    if (hasEffect) {
      silent.put(routine, false);
    }
    return !hasEffect;
  }

  /** Whether keeping the value would cost as much as working it out. */
  boolean isCheap(Expression value) {
    Boolean found = cheap.get(value);
    if (found == null) {
      found =
          isCheapItself(value)
              && value.parts().stream().allMatch(part -> isCheap((Expression) part));
      cheap.put(value, found);
    }
    return found;
  }

  private static boolean isCheapItself(Expression value) {
    if (value instanceof Expression.Read || value instanceof Expression.Literal) {
      return true;
    }
    boolean simple =
        value instanceof Expression.Builtin builtin
            ? !(builtin.entry().body() instanceof Body.Sum
                || builtin.entry().body() instanceof Body.Native)
            : !(value instanceof Expression.Call || value instanceof Expression.With);
    return simple && (value.type().isScalar() || value instanceof Expression.Promote);
  }
}
