package io.puck.stan.syntax;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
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

  boolean atDeclaration() {
    refuseUnsupported();
    return in.at("array")
        || (in.peek().kind() == Lexeme.Kind.WORD && TypeName.named(in.peek().text()).isPresent());
  }

  /** One type, and each variable that it declares. */
  List<Stmt> declarations() {
    int first = in.position();
    List<Expr> arrays = in.accept("array") ? sizes() : List.of();
    refuseUnsupported();
    Place start = in.place();
    TypeName typeName = TypeName.named(in.peek().text()).orElseThrow(() -> in.unexpected("a type"));
    in.next();
    Map<String, Expr> bounds = typeName.isPlain() && in.accept("<") ? bounds() : Map.of();
    List<Expr> sizes = typeName.mostSizes == 0 ? new ArrayList<>() : sizes();
    if (sizes.size() < typeName.fewestSizes || sizes.size() > typeName.mostSizes) {
      throw start.error(
          typeName + " takes " + (typeName.mostSizes == 1 ? "one size." : "two sizes."),
          "Write an array as array[N] " + typeName + "[...].");
    }
    if (sizes.size() < typeName.kind.rank) {
      sizes.add(sizes.get(0));
    }
    List<Stmt> declarations = new ArrayList<>();
    int shared = in.position() - first - 1;
    do {
      Lexeme name = in.name();
      repeated += declarations.isEmpty() ? 0 : shared;
      if (repeated > Limits.REPEATED) {
        throw name.place()
            .error(
                "too many variables repeat these sizes and bounds.",
                "Declare an array, or work out a long size or bound once in transformed data.");
      }
      List<Expr> all = new ArrayList<>(arrays);
      if (arrays.isEmpty() && in.at("[")) {
        in.noteOldArray();
        all.addAll(sizes());
      }
      all.addAll(sizes);
      Expr value = in.accept("=") ? expressions.expression() : null;
      declarations.add(new Stmt.Declare(name.place(), name.text(), typeName, all, bounds, value));
    } while (in.accept(","));
    in.expect(";");
    return declarations;
  }

  /** A type without sizes, as functions have. */
  Type unsized() {
    int arrays = in.accept("array") ? commas() : 0;
    refuseUnsupported();
    Type.Kind kind =
        Type.Kind.named(in.peek().text())
            .filter(each -> each != Type.Kind.VOID)
            .orElseThrow(() -> in.unexpected("int, real, vector, row_vector, matrix or array"));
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

  private void refuseUnsupported() {
    if (in.at("tuple")) {
      throw in.place().error("tuples are not supported.", "Use a variable for each part.");
    }
    if (Stream.of("", "_vector", "_row_vector", "_matrix")
        .anyMatch(end -> in.at("complex" + end))) {
      throw in.place()
          .error("complex numbers are not supported.", "Keep the two parts in real variables.");
    }
  }
}
