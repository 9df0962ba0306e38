package io.puck.stan.check;

import static java.util.Objects.requireNonNull;

import io.puck.stan.library.Signature;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Extends the library's functions to complex values and to arrays of tuples, leaf by leaf. */
public final class Lifting {
  /** These look only at a shape. */
  private static final Set<String> MEASURES =
      Set.of("size", "rows", "cols", "num_elements", "dims");

  /** These move the elements of an array, whatever they are. */
  private static final Set<String> OF_ARRAYS =
      Set.of("head", "tail", "segment", "reverse", "rep_array", "append_array", "nth__");

  /** These are linear in all their arguments together, but for sizes and indices. */
  private static final Set<String> LINEAR =
      Set.of(
          ("+ - ' add subtract minus plus transpose sum cumulative_sum trace to_vector"
                  + " to_row_vector to_matrix to_array_1d to_array_2d col row block sub_col sub_row"
                  + " diagonal diag_matrix add_diag append_row append_col rep_vector rep_row_vector"
                  + " rep_matrix symmetrize_from_lower_tri")
              .split(" "));

  /** These are linear in each of their two arguments. */
  private static final Set<String> PRODUCTS =
      Set.of(
          "*",
          ".*",
          "multiply",
          "elt_multiply",
          "diag_pre_multiply",
          "diag_post_multiply",
          "dot_product",
          "rows_dot_product",
          "columns_dot_product");

  private final String name;
  private final Scope scope;
  private final Temporaries temporaries = new Temporaries();

  private Lifting(String name, Scope scope) {
    this.name = name;
    this.scope = scope.forMacro(false);
  }

  /** The functions that take complex values wherever they take reals. */
  public static List<String> names() {
    return Stream.of(MEASURES, OF_ARRAYS, LINEAR, PRODUCTS)
        .flatMap(Set::stream)
        .filter(name -> !name.endsWith("__"))
        .sorted()
        .toList();
  }

  /** Empty unless some argument is composite, and the function extends to it. */
  static Optional<Expression> apply(String name, List<Expression> arguments, Scope scope) {
    if (arguments.stream().noneMatch(each -> each.type().isComposite())) {
      return Optional.empty();
    }
    Lifting lifting = new Lifting(name, scope);
    List<Expression> held = lifting.temporaries.hold(arguments);
    return (held.stream().anyMatch(each -> each.type().isTuple())
            ? lifting.ofTuples(held)
            : lifting.ofComplex(held))
        .map(lifting.temporaries::before);
  }

  private Expression plain(List<Expression> arguments) {
    return Calls.builtin(name, scope, arguments.toArray(Expression[]::new));
  }

  private Expression part(Expression value, int k) {
    return value.type().isComposite() ? Composites.components(value, temporaries).get(k) : value;
  }

  private Optional<Expression> ofComplex(List<Expression> arguments) {
    List<Expression> reals = arguments.stream().map(each -> part(each, 0)).toList();
    List<Calls.Choice> choices =
        Calls.choices(name, reals.stream().map(Expression::type).toList(), scope);
    if (choices.isEmpty()) {
      return Optional.empty();
    }
    Type type = choices.get(0).match().result().complex();
    if (MEASURES.contains(name)) {
      return Optional.of(plain(reals));
    }
    if (PRODUCTS.contains(name)) {
      return Optional.of(Composites.of(type, product(arguments.get(0), arguments.get(1))));
    }
    if (!LINEAR.contains(name) && !OF_ARRAYS.contains(name)) {
      return Optional.empty();
    }
    List<Signature.Slot> slots = requireNonNull(choices.get(0).entry()).signature().slots();
    List<Expression> imaginary =
        IntStream.range(0, reals.size())
            .mapToObj(
                i ->
                    arguments.get(i).type().isComplex()
                        ? part(arguments.get(i), 1)
                        : slots.get(i).type().equals("int")
                            ? reals.get(i)
                            : Composites.zeroLike(reals.get(i)))
            .toList();
    return Optional.of(Composites.of(type, List.of(plain(reals), plain(imaginary))));
  }

  private List<Expression> product(Expression x, Expression y) {
    IntFunction<IntFunction<Expression>> term = i -> k -> plain(List.of(part(x, i), part(y, k)));
    if (!x.type().isComplex() || !y.type().isComplex()) {
      return List.of(term.apply(0).apply(0), term.apply(1).apply(1));
    }
    return List.of(
        Calls.builtin("-", scope, term.apply(0).apply(0), term.apply(1).apply(1)),
        Calls.builtin("+", scope, term.apply(0).apply(1), term.apply(1).apply(0)));
  }

  /** The call must suit an array of reals in the place of each array of tuples. */
  private Optional<Expression> ofTuples(List<Expression> arguments) {
    Type first = arguments.get(0).type();
    Optional<Type> common =
        arguments.stream()
            .filter(each -> each.type().isComposite())
            .map(each -> Optional.of(each.type()))
            .reduce((a, b) -> a.flatMap(one -> b.flatMap(one::join)))
            .orElseThrow();
    List<Calls.Choice> choices =
        Calls.choices(
            name,
            arguments.stream()
                .map(Expression::type)
                .map(type -> type.isTuple() ? Type.REAL.withArrays(type.arrays()) : type)
                .toList(),
            scope);
    boolean suits =
        first.isTuple()
            && (first.arrays() > 0 || name.equals("rep_array"))
            && arguments.stream()
                .allMatch(each -> each.type().isTuple() || each.type().equals(Type.INT));
    if (!suits
        || common.isEmpty()
        || choices.isEmpty()
        || !(OF_ARRAYS.contains(name) || name.equals("size"))) {
      return Optional.empty();
    }
    List<Expression> promoted =
        arguments.stream()
            .map(
                each ->
                    each.type().isTuple()
                        ? temporaries.hold(Expressions.promote(each, common.get()))
                        : each)
            .toList();
    List<Expression> leaves =
        IntStream.range(0, common.get().leaves().size())
            .mapToObj(
                k ->
                    plain(
                        promoted.stream()
                            .map(
                                each ->
                                    each.type().isTuple()
                                        ? Composites.leaves(each, temporaries).get(k)
                                        : each)
                            .toList()))
            .toList();
    return Optional.of(
        name.equals("size")
            ? leaves.get(0)
            : Composites.of(
                common.get().withArrays(choices.get(0).match().result().arrays()), leaves));
  }
}
