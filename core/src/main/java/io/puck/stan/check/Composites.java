package io.puck.stan.check;

import io.puck.stan.library.Library;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import io.puck.stan.tree.Routine;
import io.puck.stan.tree.Variable;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Takes tuples and complex values apart into their leaves, and puts them together. An array of them
 * is an array for each leaf, so the generated code knows only ints, reals and their containers.
 */
final class Composites {
  private Composites() {}

  /** A value from its leaves. Like any expression, each may be used only once. */
  static Expression of(Type type, List<Expression> leaves) {
    return type.isComposite() ? new Expression.Bundle(type, List.of(), leaves) : leaves.get(0);
  }

  /** The value of some variables, of which it takes one for each leaf. */
  static Expression read(Type type, Iterator<Variable> variables) {
    return of(
        type,
        type.leaves().stream()
            .<Expression>map(leaf -> new Expression.Read(variables.next()))
            .toList());
  }

  /** What must run first is added to the temporaries. */
  static List<Expression> leaves(Expression value, Temporaries temporaries) {
    if (!(value instanceof Expression.Bundle bundle)) {
      return List.of(value);
    }
    bundle.before().forEach(temporaries::add);
    return bundle.leaves();
  }

  /** A tuple's elements, or the two parts of a complex value. */
  static List<Expression> components(Expression value, Temporaries temporaries) {
    Iterator<Expression> leaves = leaves(value, temporaries).iterator();
    return value.type().components().stream()
        .map(type -> of(type, type.leaves().stream().map(leaf -> leaves.next()).toList()))
        .toList();
  }

  /** The inverse of {@link #components}. */
  static Expression join(Type type, List<Expression> components) {
    Temporaries temporaries = new Temporaries();
    return temporaries.before(of(type, flatten(components, temporaries)));
  }

  static List<Expression> flatten(List<Expression> values, Temporaries temporaries) {
    return values.stream().flatMap(value -> leaves(value, temporaries).stream()).toList();
  }

  static Expression promote(Expression value, Type type) {
    Temporaries temporaries = new Temporaries();
    if (!value.type().isComposite()) {
      Expression real = temporaries.hold(Expressions.promote(value, type.real()));
      return temporaries.before(of(type, List.of(real, zeroLike(real))));
    }
    Iterator<Type> wanted = type.components().iterator();
    return temporaries.before(
        join(
            type,
            components(value, temporaries).stream()
                .map(each -> Expressions.promote(each, wanted.next()))
                .toList()));
  }

  static Expression zeroLike(Expression real) {
    return real.type().isScalar()
        ? Expression.Literal.of(0.0)
        : internal("zero__", real.type().promoted(), real);
  }

  /** A function of the library whose result has whichever type is asked for. */
  static Expression internal(String name, Type type, Expression... arguments) {
    return new Expression.Builtin(type, Library.named(name).get(0), List.of(arguments), false);
  }

  /** A composite value as one array of reals. Any other stays as it is. */
  static Expression pack(Expression value) {
    if (!value.type().isComposite()) {
      return value;
    }
    Temporaries temporaries = new Temporaries();
    Type packed = Type.REAL.array();
    return temporaries.before(
        leaves(value, temporaries).stream()
            .map(leaf -> internal("pack__", packed, leaf))
            .reduce((first, more) -> internal("append_array", packed, first, more))
            .orElseThrow());
  }

  /** The inverse of {@link #pack}. */
  static Expression unpack(Expression packed, Type type) {
    if (!type.isComposite()) {
      return packed;
    }
    Temporaries temporaries = new Temporaries();
    Expression held = temporaries.hold(packed);
    List<Type> leaves = type.leaves();
    return temporaries.before(
        of(
            type,
            IntStream.range(0, leaves.size())
                .mapToObj(
                    k ->
                        internal(
                            leaves.get(k).equals(Type.INT)
                                ? "unpack_int__"
                                : leaves.get(k).holdsInts() ? "unpack_ints__" : "unpack__",
                            leaves.get(k),
                            held,
                            Expression.Literal.of(k)))
                .toList()));
  }

  static Expression call(Routine routine, List<Expression> arguments, boolean unnormalised) {
    Temporaries temporaries = new Temporaries();
    List<Expression> leaves = flatten(arguments, temporaries);
    return temporaries.before(
        unpack(new Expression.Call(routine, leaves, unnormalised), routine.result));
  }

  /** What prints as {@code (a,b)}: strings, and the leaves. */
  static List<Object> printable(Expression value, Temporaries temporaries) {
    if (!value.type().isComposite()) {
      return List.of(value);
    }
    List<Object> items = new ArrayList<>();
    for (Expression component : components(value, temporaries)) {
      items.add(items.isEmpty() ? "(" : ",");
      items.addAll(printable(component, temporaries));
    }
    items.add(")");
    return items;
  }
}
