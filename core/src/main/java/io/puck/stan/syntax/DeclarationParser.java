package io.puck.stan.syntax;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Parses the types of variables and of functions' arguments. */
final class DeclarationParser {
  private static final List<List<String>> BOUND_PAIRS =
      List.of(List.of("lower", "upper"), List.of("offset", "multiplier"));

  private final Cursor in;
  private final ExprParser expressions;
  private int repeated;

  DeclarationParser(Cursor in, ExprParser expressions) {
    this.in = in;
    this.expressions = expressions;
  }

  /** A type with its sizes and bounds. */
  private record Sized(Type type, List<Stmt.Leaf> leaves) {
    Sized within(List<Expr> arrays) {
      return new Sized(
          type.withArrays(type.arrays() + arrays.size()),
          leaves.stream()
              .map(
                  leaf ->
                      new Stmt.Leaf(
                          leaf.suffix(),
                          leaf.typeName(),
                          Stream.concat(arrays.stream(), leaf.sizes().stream()).toList(),
                          leaf.shared() + (type.isTuple() ? arrays.size() : 0),
                          leaf.bounds()))
              .toList());
    }

    Stream<Stmt.Leaf> named(String part) {
      return leaves.stream()
          .map(
              leaf ->
                  new Stmt.Leaf(
                      ":" + part + leaf.suffix(),
                      leaf.typeName(),
                      leaf.sizes(),
                      leaf.shared(),
                      leaf.bounds()));
    }
  }

  boolean atDeclaration() {
    return in.at("array")
        || in.at("tuple")
        || (in.peek().kind() == Lexeme.Kind.WORD
            && (TypeName.named(in.peek().text()).isPresent() || complex().isPresent()));
  }

  /** If a complex type comes next, that of its parts. */
  private Optional<TypeName> complex() {
    return Type.Kind.named(in.peek().text())
        .map(kind -> new Type(kind, 0))
        .filter(Type::isComplex)
        .flatMap(type -> TypeName.named(type.real().toString()));
  }

  /** One type, and each variable that it declares. */
  List<Stmt> declarations() {
    int first = in.position();
    Sized sized = sized();
    List<Stmt> declarations = new ArrayList<>();
    int shared = in.position() - first - 1;
    do {
      Lexeme name = in.name();
      repeated += (sized.leaves.size() - (declarations.isEmpty() ? 1 : 0)) * shared;
      if (repeated > Limits.REPEATED) {
        throw name.place()
            .error(
                "too many variables repeat these sizes and bounds.",
                "Declare an array, or work out a long size or bound once in transformed data.");
      }
      Sized own = sized;
      if (sized.type.arrays() == 0 && in.at("[")) {
        in.noteOldArray();
        own = sized.within(sizes());
      }
      Expr value = in.accept("=") ? expressions.expression() : null;
      declarations.add(
          new Stmt.Declare(
              name.place(), name.text(), limited(own.type, name.place()), own.leaves, value));
    } while (in.accept(","));
    in.expect(";");
    return declarations;
  }

  private Sized sized() {
    List<Expr> arrays = in.accept("array") ? sizes() : List.of();
    if (!in.accept("tuple")) {
      return single().within(arrays);
    }
    List<Sized> elements = tuple(this::sized);
    return new Sized(
            Type.tuple(elements.stream().map(Sized::type).toList()),
            IntStream.range(0, elements.size())
                .boxed()
                .flatMap(i -> elements.get(i).named(Integer.toString(i + 1)))
                .toList())
        .within(arrays);
  }

  private <T> List<T> tuple(Supplier<T> element) {
    in.expect("(");
    return in.nested(() -> in.restOfTuple(element.get(), element));
  }

  private Sized single() {
    Place start = in.place();
    Optional<TypeName> complex = complex();
    TypeName typeName =
        complex
            .or(() -> TypeName.named(in.peek().text()))
            .orElseThrow(() -> in.unexpected("a type"));
    String word = in.next().text();
    Map<String, Expr> bounds =
        complex.isEmpty() && typeName.isPlain() && in.accept("<") ? bounds() : Map.of();
    List<Expr> sizes = typeName.mostSizes == 0 ? new ArrayList<>() : sizes();
    if (sizes.size() < typeName.fewestSizes || sizes.size() > typeName.mostSizes) {
      throw start.error(
          word + " takes " + (typeName.mostSizes == 1 ? "one size." : "two sizes."),
          "Write an array as array[N] " + word + "[...].");
    }
    if (sizes.size() < typeName.kind.rank) {
      sizes.add(sizes.get(0));
    }
    Sized real =
        new Sized(
            new Type(typeName.kind, 0), List.of(new Stmt.Leaf("", typeName, sizes, 0, bounds)));
    return complex.isEmpty()
        ? real
        : new Sized(
            real.type.complex(), Stream.concat(real.named("real"), real.named("imag")).toList());
  }

  private static Type limited(Type type, Place place) {
    Limits.requireSmall(type, place);
    return type;
  }

  /** A type without sizes, as functions have. */
  Type unsized() {
    int arrays = in.accept("array") ? commas() : 0;
    Place place = in.place();
    if (in.accept("tuple")) {
      return limited(Type.tuple(tuple(this::unsized)).withArrays(arrays), place);
    }
    Type.Kind kind =
        Type.Kind.named(in.peek().text())
            .filter(each -> each != Type.Kind.VOID)
            .orElseThrow(
                () ->
                    in.unexpected("a type such as int, real, vector, row_vector, matrix or array"));
    in.next();
    if (in.at("<") || (in.at("[") && !in.peek(1).is(",") && !in.peek(1).is("]"))) {
      throw in.place().error("the types of a function take no sizes and no bounds.");
    }
    if (arrays == 0 && in.at("[")) {
      in.noteOldArray();
      arrays = commas();
    }
    return new Type(kind, arrays);
  }

  private int commas() {
    Place place = in.place();
    in.expect("[");
    int count = 1;
    while (in.accept(",")) {
      count++;
    }
    in.expect("]");
    return limited(count, place);
  }

  private List<Expr> sizes() {
    Place place = in.place();
    in.expect("[");
    List<Expr> sizes = in.listUntil("]", expressions::expression);
    limited(sizes.size(), place);
    return sizes;
  }

  private static int limited(int dimensions, Place place) {
    if (dimensions > Limits.ARRAY_DIMENSIONS) {
      throw place.error("an array has at most " + Limits.ARRAY_DIMENSIONS + " dimensions.");
    }
    return dimensions;
  }

  private Map<String, Expr> bounds() {
    List<String> allowed =
        new ArrayList<>(
            BOUND_PAIRS.stream()
                .filter(pair -> pair.stream().anyMatch(in::at))
                .findFirst()
                .orElseThrow(() -> in.unexpected("lower, upper, offset or multiplier")));
    Map<String, Expr> bounds = new LinkedHashMap<>();
    do {
      String key = in.peek().text();
      if (!allowed.remove(key)) {
        throw in.unexpected("'" + allowed.get(0) + "'");
      }
      in.next();
      in.expect("=");
      bounds.put(key, expressions.bound());
    } while (!allowed.isEmpty() && in.accept(","));
    in.expect(">");
    return bounds;
  }
}
