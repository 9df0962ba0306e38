package io.puck.stan.check;

import static java.util.Objects.requireNonNull;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.stan.library.Entry;
import io.puck.stan.library.Library;
import io.puck.stan.library.Signature;
import io.puck.stan.syntax.Block;
import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Routine;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Checks calls of functions and operators, and chooses among their overloads. */
final class Calls {
  private static final Pattern BARRED = Pattern.compile(".*_(lu?pdf|lu?pmf|cdf|lcdf|lccdf)");
  private static final int MOST_SIGNATURES_SHOWN = 12;

  private static final Map<String, String> REMOVED =
      Map.of(
          "increment_log_prob", "Write target += ... instead.",
          "get_lp", "Write target() instead.",
          "if_else", "Write test ? yes : no instead.");

  private Calls() {}

  /** A function that suits some arguments: the user's, or else the library's. */
  record Choice(Signature.Match match, @Nullable Routine routine, @Nullable Entry entry) {}

  static boolean takesBar(String name) {
    return BARRED.matcher(name).matches();
  }

  static Expression check(Expr.Call call, Scope scope) {
    String name = call.name();
    Place place = call.place();
    if (call.barred() != takesBar(name) && (call.barred() || call.arguments().size() > 1)) {
      throw call.barred()
          ? place.error("only a probability function takes a bar.", "Use a comma.")
          : place.error(
              "'" + name + "' needs a bar after its first argument.",
              "Write " + name + "(y | ...).");
    }
    if (name.equals("target") && call.arguments().isEmpty()) {
      if (!scope.mayIncrementTarget() && scope.block != Block.TRANSFORMED_PARAMETERS) {
        throw place.error(
            "target() can only be read in the model and transformed parameters blocks, and in _lp"
                + " functions.");
      }
      return new Expression.Target();
    }
    if (HigherOrder.isOne(name)) {
      return HigherOrder.check(call, scope);
    }
    if (scope.inLibrary && name.equals("keep__")) {
      return new Expression.Kept(Expressions.check(call.arguments(), scope), scope.unnormalised);
    }
    if (scope.inLibrary && name.equals("complex__")) {
      List<Expression> parts = Expressions.check(call.arguments(), scope);
      return Composites.of(
          parts.get(0).type().complex(),
          parts.stream().map(part -> Expressions.promote(part, part.type().promoted())).toList());
    }
    String normalised = normalised(name);
    if (!exists(normalised, scope)) {
      throw unknown(call, scope);
    }
    requireAllowed(name, place, scope);
    boolean unnormalised = !normalised.equals(name);
    return apply(
        normalised,
        Expressions.check(call.arguments(), scope),
        scope.inLibrary
            ? scope.unnormalised && (unnormalised || name.endsWith("__"))
            : unnormalised,
        place,
        scope);
  }

  /** The function that a name with the suffix {@code _lupdf} or {@code _lupmf} calls. */
  static String normalised(String name) {
    return name.replaceFirst("_lu(p[dm]f)$", "_l$1");
  }

  static boolean exists(String name, Scope scope) {
    return !scope.routines.named(name).isEmpty()
        || (!Library.named(name).isEmpty() && (scope.inLibrary || !name.endsWith("__")));
  }

  static void requireAllowed(String name, Place place, Scope scope) {
    if (scope.inLibrary) {
      return;
    }
    boolean transforming = scope.block == Block.TRANSFORMED_PARAMETERS;
    if (name.endsWith("_rng") && !scope.mayDraw()) {
      throw place.error(
          "'"
              + name
              + "' draws at random, which only transformed data, generated quantities and _rng"
              + " functions may do.");
    }
    if (name.endsWith("_lp") && !scope.mayIncrementTarget() && !transforming) {
      throw place.error(
          "'"
              + name
              + "' can only be called in the model and transformed parameters blocks, and in _lp"
              + " functions.");
    }
    if (name.endsWith("_jacobian") && !scope.inFunction("_jacobian") && !transforming) {
      throw place.error(
          "'"
              + name
              + "' can only be called in transformed parameters and in _jacobian functions.");
    }
    if (!normalised(name).equals(name)
        && scope.block != Block.MODEL
        && !(scope.routine != null && scope.routine.isDensity())) {
      throw place.error(
          "'" + name + "' can only be called in the model block and in _lpdf and _lpmf functions.",
          "Use " + normalised(name) + ".");
    }
  }

  /** A call that the compiler makes itself, with arguments that it knows to suit. */
  static Expression builtin(String name, Scope scope, Expression... arguments) {
    Scope library = scope.forMacro(false);
    List<Choice> choices =
        choices(name, Arrays.stream(arguments).map(Expression::type).toList(), library);
    if (choices.isEmpty()) {
      return Lifting.apply(name, List.of(arguments), scope).orElseThrow();
    }
    Choice choice = choices.get(0);
    return Expansions.expand(
        requireNonNull(choice.entry()),
        choice.match(),
        promote(List.of(arguments), choice),
        false,
        library);
  }

  static Expression apply(
      String name, List<Expression> arguments, boolean unnormalised, Place place, Scope scope) {
    List<Type> types = arguments.stream().map(Expression::type).toList();
    List<Choice> choices = choices(name, types, scope);
    if (choices.isEmpty()) {
      return Lifting.apply(name, arguments, scope)
          .orElseThrow(() -> mismatch(name, types, place, scope));
    }
    Choice best = choices.get(0);
    Routine routine = best.routine();
    List<Expression> promoted = promote(arguments, best);
    if (routine == null) {
      return Expansions.expand(
          requireNonNull(best.entry()), best.match(), promoted, unnormalised, scope);
    }
    if (choices.size() > 1 && choices.get(1).match().promotions() == best.match().promotions()) {
      throw place.error(
          "more than one function named '" + name + "' suits " + show(types) + " equally well.",
          "Write the ints that should be reals as reals.");
    }
    for (int i = 0; i < arguments.size(); i++) {
      Variable argument = routine.declared.get(i);
      if (argument.role == Variable.Role.DATA_ARGUMENT && !scope.isData(arguments.get(i))) {
        throw place.error(
            "argument '" + argument.name + "' of '" + name + "' must be data.",
            "Parameters, local reals and arguments that are not marked 'data' do not count as"
                + " data.");
      }
    }
    return Composites.call(routine, promoted, unnormalised);
  }

  /** The functions that suit, those with the fewest promotions first. */
  static List<Choice> choices(String name, List<Type> types, Scope scope) {
    List<Choice> choices = new ArrayList<>();
    for (Routine routine : scope.inLibrary ? List.<Routine>of() : scope.routines.named(name)) {
      Signature.Match.of(routine.types(), routine.result, types)
          .ifPresent(match -> choices.add(new Choice(match, routine, null)));
    }
    // Reals become complex only beside a complex value, or for a function that takes nothing else.
    boolean complex =
        types.stream().anyMatch(Type::isComplex)
            || Library.named(name).stream().allMatch(entry -> entry.signature().takesComplex());
    for (Entry entry : Library.named(name)) {
      if (entry.signature().takesComplex() && !complex) {
        continue;
      }
      entry
          .signature()
          .match(types)
          .ifPresent(match -> choices.add(new Choice(match, null, entry)));
    }
    choices.sort(Comparator.comparingInt(choice -> choice.match().promotions()));
    return choices;
  }

  private static List<Expression> promote(List<Expression> arguments, Choice choice) {
    return IntStream.range(0, arguments.size())
        .mapToObj(i -> Expressions.promote(arguments.get(i), choice.match().arguments().get(i)))
        .toList();
  }

  private static RuntimeException unknown(Expr.Call call, Scope scope) {
    String name = call.name();
    Optional<String> reason = Library.whyMissing(name);
    if (reason.isPresent()) {
      return new LeftOut(call.place().error(reason.get()));
    }
    String hint = REMOVED.get(name);
    if (hint == null && name.endsWith("_log")) {
      hint = "The suffix _log has given way to _lpdf, _lpmf, _lcdf and _lccdf.";
    }
    return call.place()
        .error(
            "there is no function '" + name + "'.",
            hint != null ? hint : Spelling.suggest(name, names(scope)));
  }

  static Set<String> names(Scope scope) {
    Set<String> names = new TreeSet<>(scope.routines.names());
    Library.entries()
        .filter(entry -> !entry.isInternal())
        .map(Entry::name)
        .filter(name -> Character.isLetter(name.charAt(0)))
        .forEach(names::add);
    return names;
  }

  private static BadInputException mismatch(
      String name, List<Type> types, Place place, Scope scope) {
    List<String> signatures =
        Stream.concat(
                scope.routines.named(name).stream().map(routine -> show(routine.types())),
                Library.named(name).stream().map(entry -> entry.signature().toString()))
            .distinct()
            .limit(MOST_SIGNATURES_SHOWN)
            .toList();
    boolean elementwise =
        List.of("*", "/").contains(name) && types.stream().anyMatch(type -> type.kind().rank > 0);
    boolean arrays =
        !Character.isLetter(name.charAt(0)) && types.stream().anyMatch(type -> type.arrays() > 0);
    return place.error(
        "'" + name + "' cannot take " + show(types) + ".",
        arrays
            ? "Arrays have no arithmetic. Convert with to_vector, or use a loop."
            : elementwise
                ? "For each element in turn, use ." + name + "."
                : "It takes:\n  " + String.join("\n  ", signatures));
  }

  private static String show(List<Type> types) {
    return types.stream().map(Type::toString).collect(Collectors.joining(", ", "(", ")"));
  }
}
