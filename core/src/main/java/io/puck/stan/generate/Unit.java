package io.puck.stan.generate;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The code of a block, or of one use of a function, before it is cut into methods. */
final class Unit {
  /** Code that a solver calls, which shares this unit's variables. */
  record Callback(int site, List<Code> code, String result) {}

  final String name;
  final Sheet body;
  final List<String> arguments = new ArrayList<>();
  final List<Callback> callbacks = new ArrayList<>();
  final Set<Unit> callees = new HashSet<>();

  /** The variable that is returned, if any. */
  String result = "";

  Unit(String name, Sheet body) {
    this.name = name;
    this.body = body;
  }

  boolean isRecursive() {
    Set<Unit> reached = new HashSet<>(callees);
    Deque<Unit> pending = new ArrayDeque<>(callees);
    while (!pending.isEmpty()) {
      pending.pop().callees.stream().filter(reached::add).forEach(pending::push);
    }
    return reached.contains(this);
  }
}
