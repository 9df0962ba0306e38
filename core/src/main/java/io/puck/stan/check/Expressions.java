package io.puck.stan.check;

import io.puck.model.BadInputException;
import io.puck.model.density.Spelling;
import io.puck.stan.syntax.Expr;
import io.puck.stan.syntax.Limits;
import io.puck.stan.syntax.Place;
import io.puck.stan.syntax.Type;
import io.puck.stan.tree.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Checks expressions. */
final class Expressions {
  private Expressions() {}

  /** Checks an expression that must have a type, or be promoted to it. */
  static Expression check(Expr text, Type type, String what, Scope scope) {
    return require(check(text, scope), type, what, text.place());
  }

  static Expression require(Expression value, Type type, String what, Place place) {
    if (!type.accepts(value.type())) {
      throw place.error(
          what + " must be " + type + ", but is " + value.type() + ".",
          conversion(value.type(), type));
    }
    return promote(value, type);
  }

  private static String conversion(Type from, Type to) {
    if (to.equals(Type.INT) && from.equals(Type.REAL)) {
      return "For a test, compare it, as in x != 0. For a count, use to_int.";
    }
    if (from.rank() == 1 && to.rank() == 1 && !to.holdsInts()) {
      return "Convert it with to_" + (to.arrays() > 0 ? "array_1d" : to.kind()) + ".";
    }
    return "";
  }

  static Expression promote(Expression value, Type type) {
    if (value.type().equals(type)) {
      return value;
    }
    if (type.isComposite()) {
      return Composites.promote(value, type);
    }
    return value instanceof Expression.Literal literal
        ? Expression.Literal.of(literal.value())
        : new Expression.Promote(value);
  }

  static Expression check(Expr text, Scope scope) {
    if (text instanceof Expr.Int number) {
      return Expression.Literal.of(number.value());
    }
    if (text instanceof Expr.Real number) {
      return Expression.Literal.of(number.value());
    }
    if (text instanceof Expr.Imaginary number) {
      return Composites.of(
          Type.COMPLEX, List.of(Expression.Literal.of(0.0), Expression.Literal.of(number.value())));
    }
    if (text instanceof Expr.Tuple tuple) {
      List<Expression> elements = check(tuple.elements(), scope);
      Type type = Type.tuple(elements.stream().map(Expression::type).toList());
      Limits.requireSmall(type, text.place());
      return Composites.join(type, elements);
    }
    if (text instanceof Expr.Projection projection) {
      return projection(projection, scope);
    }
    if (text instanceof Expr.Name name) {
      return scope.find(name.name()).orElseThrow(() -> undeclared(name, scope));
    }
    if (text instanceof Expr.Conditional conditional) {
      return conditional(conditional, scope);
    }
    if (text instanceof Expr.Indexed indexed) {
      return index(check(indexed.base(), scope), indices(indexed.indices(), scope), text.place());
    }
    if (text instanceof Expr.Listing listing) {
      return listing(listing, scope);
    }
    Expr.Call call = (Expr.Call) text;
    Expression value =
        call.name().equals("&&") || call.name().equals("||")
            ? logical(call, scope)
            : Calls.check(call, scope);
    if (value.type().equals(Type.VOID)) {
      throw text.place().error("'" + call.name() + "' returns nothing, so it has no value.");
    }
    return value;
  }

  static List<Expression> check(List<Expr> texts, Scope scope) {
    List<Expression> values = new ArrayList<>();
    for (Expr text : texts) {
      values.add(check(text, scope));
    }
    return values;
  }

  private static BadInputException undeclared(Expr.Name name, Scope scope) {
    if (!scope.routines.named(name.name()).isEmpty()) {
      return name.place()
          .error(
              "'" + name.name() + "' is a function, not a variable.",
              "Call it with its arguments in brackets.");
    }
    Set<String> known = scope.names();
    return name.place()
        .error(
            "'" + name.name() + "' is not declared here.",
            known.isEmpty() ? "" : Spelling.suggest(name.name(), known));
  }

  /** The library takes the parts of a complex value in the same way. */
  private static Expression projection(Expr.Projection text, Scope scope) {
    Expression base = check(text.base(), scope);
    Type type = base.type();
    if (!(type.isTuple() && type.arrays() == 0) && !(type.isComplex() && scope.inLibrary)) {
      throw text.place()
          .error(
              "only a tuple has numbered elements, but this is " + type + ".",
              "A name cannot hold a dot.");
    }
    if (text.element() < 1 || text.element() > type.components().size()) {
      throw text.place().error("a " + type + " has no element " + text.element() + ".");
    }
    Temporaries temporaries = new Temporaries();
    return temporaries.before(Composites.components(base, temporaries).get(text.element() - 1));
  }

  private static Expression conditional(Expr.Conditional text, Scope scope) {
    Expression test = check(text.test(), Type.INT, "a test", scope);
    Expression yes = check(text.yes(), scope);
    Expression no = check(text.no(), scope);
    Type type =
        yes.type()
            .join(no.type())
            .orElseThrow(
                () ->
                    text.place()
                        .error(
                            "the two branches must have one type, but are "
                                + yes.type()
                                + " and "
                                + no.type()
                                + "."));
    Expression first = Composites.pack(promote(yes, type));
    return Composites.unpack(
        new Expression.Conditional(first.type(), test, first, Composites.pack(promote(no, type))),
        type);
  }

  private static Expression logical(Expr.Call text, Scope scope) {
    List<Expression> tests = new ArrayList<>();
    for (Expr operand : text.arguments()) {
      Expression value = check(operand, Type.INT, "an operand of " + text.name(), scope);
      tests.add(Calls.builtin("!=", scope, value, Expression.Literal.of(0)));
    }
    return text.name().equals("&&")
        ? new Expression.Conditional(Type.INT, tests.get(0), tests.get(1), Expression.Literal.of(0))
        : new Expression.Conditional(
            Type.INT, tests.get(0), Expression.Literal.of(1), tests.get(1));
  }

  private static Expression listing(Expr.Listing text, Scope scope) {
    List<Expression> elements = check(text.elements(), scope);
    Type first = elements.isEmpty() ? Type.REAL : elements.get(0).type();
    Type type = text.array() ? first : first.real().equals(Type.ROW_VECTOR) ? first : Type.REAL;
    for (int i = 0; i < elements.size(); i++) {
      Optional<Type> joined = type.join(elements.get(i).type());
      if (joined.isEmpty()) {
        throw text.elements()
            .get(i)
            .place()
            .error(
                "this element is " + elements.get(i).type() + ", where " + type + " is expected.",
                text.array() ? "" : "Square brackets hold reals, or the rows of a matrix.");
      }
      type = joined.get();
    }
    Limits.requireSmall(type.array(), text.place());
    Type common = type;
    Temporaries temporaries = new Temporaries();
    List<List<Expression>> promoted =
        elements.stream()
            .map(element -> Composites.leaves(promote(element, common), temporaries))
            .toList();
    List<Type> leafTypes = type.leaves();
    List<Expression> leaves =
        IntStream.range(0, leafTypes.size())
            .mapToObj(
                k ->
                    listing(
                        text.array(),
                        leafTypes.get(k),
                        promoted.stream().map(each -> each.get(k)).toList(),
                        scope))
            .toList();
    return temporaries.before(
        Composites.of(type.isComplex() ? leaves.get(0).type().complex() : type.array(), leaves));
  }

  private static Expression listing(
      boolean isArray, Type type, List<Expression> elements, Scope scope) {
    if (!isArray && type.isScalar()) {
      return new Expression.Listing(Type.ROW_VECTOR, elements);
    }
    Expression array = new Expression.Listing(type.array(), elements);
    return isArray ? array : Calls.builtin("to_matrix", scope, array);
  }

  static List<Expression.Index> indices(List<Expr.Index> texts, Scope scope) {
    List<Expression.Index> indices = new ArrayList<>();
    for (Expr.Index text : texts) {
      Expr from = text.from();
      Expr to = text.to();
      Expression start = from == null ? Expression.Literal.of(1) : check(from, scope);
      if (from != null && (text.range() || !start.type().equals(Type.INT.array()))) {
        start = require(start, Type.INT, "an index", from.place());
      }
      indices.add(
          new Expression.Index(
              text.range(), start, to == null ? null : check(to, Type.INT, "an index", scope)));
    }
    return indices;
  }

  /** A part of a container. {@code x[i][j]} becomes {@code x[i, j]}. */
  static Expression index(Expression base, List<Expression.Index> indices, Place place) {
    if (indices.size() > base.type().rank()) {
      throw place.error(
          "a value of type "
              + base.type()
              + " takes at most "
              + base.type().rank()
              + " indices, but has "
              + indices.size()
              + ".");
    }
    if (base instanceof Expression.With with) {
      return new Expression.With(with.before(), index(with.value(), indices, place));
    }
    if (base.type().isComposite()) {
      Temporaries temporaries = new Temporaries();
      List<Expression> whole = Composites.leaves(base, temporaries);
      List<Expression.Index> held = indices.stream().map(temporaries::hold).toList();
      List<Expression> leaves = whole.stream().map(leaf -> index(leaf, held, place)).toList();
      return temporaries.before(
          Composites.of(
              base.type().isComplex()
                  ? leaves.get(0).type().complex()
                  : base.type()
                      .withArrays(
                          base.type().arrays()
                              - (int) indices.stream().filter(Expression.Index::isSingle).count()),
              leaves));
    }
    if (base instanceof Expression.Indexed inner
        && inner.indices().stream().allMatch(Expression.Index::isSingle)) {
      return index(
          inner.base(), Stream.concat(inner.indices().stream(), indices.stream()).toList(), place);
    }
    Type type = base.type();
    IntPredicate single = d -> d < indices.size() && indices.get(d).isSingle();
    int arrays = (int) IntStream.range(0, type.arrays()).filter(single.negate()).count();
    boolean first = single.test(type.arrays());
    boolean second = single.test(type.arrays() + 1);
    Type.Kind kind = first ? Type.Kind.REAL : type.kind();
    if (type.kind() == Type.Kind.MATRIX && first != second) {
      kind = first ? Type.Kind.ROW_VECTOR : Type.Kind.VECTOR;
    }
    return new Expression.Indexed(new Type(kind, arrays), base, indices);
  }
}
