package io.puck.stan.check;

import io.puck.stan.library.Body;
import io.puck.stan.library.Entry;
import io.puck.stan.library.Library;
import io.puck.stan.library.Signature;
import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Limits;
import io.puck.stan.syntax.Parser;
import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.ProgramText;
import io.puck.stan.syntax.SourceFile;
import io.puck.stan.syntax.Stmt;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Routine;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A program's own functions, and those of the library that have been checked for it. */
final class Routines {
  private final Map<String, List<Routine>> byName = new HashMap<>();
  private final IdentityHashMap<Entry, Map<List<Type>, Routine>> instances =
      new IdentityHashMap<>();

  private Routines() {}

  static Routines of(List<ProgramText.Definition> definitions) {
    Routines routines = new Routines();
    Map<Routine, Stmt> bodies = new LinkedHashMap<>();
    Map<Routine, Place> places = new LinkedHashMap<>();
    Set<Routine> announced = new HashSet<>();
    for (ProgramText.Definition definition : definitions) {
      Routine routine = routines.register(definition, bodies.keySet());
      places.put(routine, definition.place());
      Stmt body = definition.body();
      if (body != null) {
        bodies.put(routine, body);
      } else if (!announced.add(routine)) {
        throw definition
            .place()
            .error("'" + routine.name + "' is declared twice with these arguments.");
      }
    }
    places.forEach(
        (routine, place) -> {
          Stmt body = bodies.get(routine);
          if (body == null) {
            if (routines.named(routine.name).contains(routine)) {
              routine.refusal =
                  place.error(
                      "'" + routine.name + "' is declared but has no body.",
                      "Functions written in C++ are not supported.");
            }
            return;
          }
          try {
            routine.body = Statements.check(body, Scope.of(routines, routine));
          } catch (LeftOut e) {
            routine.refusal = e.refusal;
          }
          if (!routine.result.equals(Type.VOID) && !alwaysEnds(body)) {
            throw place.error(
                "'" + routine.name + "' can reach its end without returning a value.",
                "End every path with return or reject.");
          }
        });
    return routines;
  }

  List<Routine> named(String name) {
    return byName.getOrDefault(name, List.of());
  }

  Set<String> names() {
    return byName.keySet();
  }

  /** The library's definition of an entry, for these types. */
  Routine instance(Entry entry, Body.Defined definition, Signature.Match match) {
    Map<List<Type>, Routine> byTypes = instances.computeIfAbsent(entry, key -> new HashMap<>());
    Routine known = byTypes.get(match.arguments());
    if (known != null) {
      return known;
    }
    List<Variable> arguments =
        IntStream.range(0, match.arguments().size())
            .mapToObj(
                i ->
                    new Variable(
                        entry.signature().names().get(i),
                        match.arguments().get(i),
                        Variable.Role.ARGUMENT,
                        null))
            .toList();
    Routine routine = new Routine(entry.name(), match.result(), arguments, true);
    byTypes.put(match.arguments(), routine);
    Stmt body =
        Parser.group(
            new SourceFile("the library's " + entry.name(), "{" + definition.text() + "}"));
    routine.body = Statements.check(body, Scope.of(this, routine));
    return routine;
  }

  /**
   * A definition takes the place of its forward declaration, whose arguments may have other names.
   */
  private Routine register(ProgramText.Definition definition, Set<Routine> defined) {
    Routine routine = routine(definition);
    Place place = definition.place();
    List<Routine> overloads = byName.computeIfAbsent(routine.name, name -> new ArrayList<>());
    Routine same =
        overloads.stream()
            .filter(each -> each.types().equals(routine.types()))
            .findFirst()
            .orElse(null);
    if (same != null && !same.result.equals(routine.result)) {
      throw place.error(
          "two functions named '" + routine.name + "' cannot differ only in what they return.");
    }
    if (same != null && (defined.contains(same) || definition.body() == null)) {
      throw place.error("'" + routine.name + "' is already defined with these arguments.");
    }
    boolean builtIn =
        HigherOrder.isOne(routine.name)
            || Library.named(routine.name).stream()
                .flatMap(entry -> entry.signature().match(routine.types()).stream())
                .anyMatch(match -> match.promotions() == 0);
    if (builtIn) {
      throw place.error(
          "'" + routine.name + "' is built in with these arguments.",
          "Give your function another name.");
    }
    overloads.remove(same);
    overloads.add(routine);
    if (overloads.size() > Limits.OVERLOADS) {
      throw place.error("at most " + Limits.OVERLOADS + " functions can share a name.");
    }
    return routine;
  }

  private static Routine routine(ProgramText.Definition definition) {
    Place place = definition.place();
    String name = definition.name();
    Scope.requireOrdinary(place, name);
    Map<String, Variable> arguments = new LinkedHashMap<>();
    for (ProgramText.Argument argument : definition.arguments()) {
      Scope.requireOrdinary(argument.place(), argument.name());
      Variable.Role role =
          argument.dataOnly() ? Variable.Role.DATA_ARGUMENT : Variable.Role.ARGUMENT;
      if (arguments.put(argument.name(), new Variable(argument.name(), argument.type(), role, null))
          != null) {
        throw argument.place().error("two arguments are named '" + argument.name() + "'.");
      }
    }
    Routine routine =
        new Routine(name, definition.result(), List.copyOf(arguments.values()), false);
    if (Calls.takesBar(name) && (!routine.result.equals(Type.REAL) || arguments.isEmpty())) {
      throw place.error("'" + name + "' must take a variate and return a real.");
    }
    if (routine.isDensity()
        && routine.types().get(0).leaves().stream().allMatch(Type::holdsInts)
            != name.endsWith("_lpmf")) {
      throw place.error(
          "the variate of an _lpmf must hold ints, and that of an _lpdf reals.",
          "Change the suffix, or the first argument.");
    }
    return routine;
  }

  /** As in Stan, a loop over a range is taken to run; if it does not, that shows at run time. */
  private static boolean alwaysEnds(Stmt statement) {
    if (statement instanceof Stmt.Profile profile) {
      return alwaysEnds(profile.body());
    }
    if (statement instanceof Stmt.Group group) {
      return group.statements().stream().anyMatch(Routines::alwaysEnds);
    }
    if (statement instanceof Stmt.If branch) {
      return alwaysEnds(branch.yes()) && alwaysEnds(branch.no());
    }
    if (statement instanceof Stmt.For loop) {
      return alwaysEnds(loop.body()) && !mayBreak(loop.body());
    }
    if (statement instanceof Stmt.While loop) {
      return loop.test() instanceof Expr.Int test && test.value() != 0 && !mayBreak(loop.body());
    }
    return statement instanceof Stmt.Return
        || (statement instanceof Stmt.Say say && !say.verb().equals("print"));
  }

  private static boolean mayBreak(Stmt statement) {
    if (statement instanceof Stmt.Profile profile) {
      return mayBreak(profile.body());
    }
    if (statement instanceof Stmt.Group group) {
      return group.statements().stream().anyMatch(Routines::mayBreak);
    }
    if (statement instanceof Stmt.If branch) {
      return mayBreak(branch.yes()) || mayBreak(branch.no());
    }
    return statement instanceof Stmt.Leave leave && leave.breaks();
  }
}
