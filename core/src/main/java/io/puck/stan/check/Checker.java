package io.puck.stan.check;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.ProgramText;
import io.puck.stan.syntax.Stmt;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Routine;
import io.puck.stan.tree.Statement;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Checks a whole program. */
public final class Checker {
  private Checker() {}

  /** The statements of each block. Functions are reached through their calls. */
  public static Map<Block, Statement.Group> check(ProgramText program) {
    try {
      Map<Block, Statement.Group> blocks = blocks(program);
      Set<Routine> reached = new HashSet<>();
      Deque<Statement> pending = new ArrayDeque<>(blocks.values());
      while (!pending.isEmpty()) {
        pending
            .pop()
            .walk(
                part -> {
                  if (part instanceof Expression.Call call && reached.add(call.routine())) {
                    BadInputException refusal = call.routine().refusal;
                    if (refusal != null) {
                      throw refusal;
                    }
                    pending.add(call.routine().body);
                  }
                });
      }
      return blocks;
    } catch (LeftOut e) {
      throw e.refusal;
    }
  }

  private static Map<Block, Statement.Group> blocks(ProgramText program) {
    Routines routines = Routines.of(program.functions());
    Map<Block, Statement.Group> blocks = new EnumMap<>(Block.class);
    Scope globals = null;
    for (Block block : Block.values()) {
      Scope scope = Scope.of(routines, block, globals);
      List<Statement> statements = new ArrayList<>();
      for (Stmt statement : requireNonNull(program.blocks().get(block))) {
        if (block != Block.MODEL && statement instanceof Stmt.Declare declare) {
          statements.add(
              new Statement.At(declare.place(), Declarations.global(declare, scope, block)));
        } else if (block.onlyDeclares()) {
          throw statement
              .place()
              .error(
                  "the " + block + " block holds only declarations.",
                  "Move this to transformed " + block + ".");
        } else {
          statements.add(Statements.check(statement, scope));
        }
      }
      blocks.put(block, new Statement.Group(statements));
      globals = block == Block.MODEL ? globals : scope;
    }
    return blocks;
  }
}
