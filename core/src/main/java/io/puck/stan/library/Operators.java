package io.puck.stan.library;

import java.util.List;

/** The operators, under their symbols and their names. */
final class Operators {
  private Operators() {}

  static void addTo(Entries library) {
    for (String symbol : List.of("+", "-", "*")) {
      library.inline("int " + symbol + "(int x, int y)", "$x " + symbol + " $y");
    }
    library.inline("int .*(int x, int y)", "$x * $y");
    for (String symbol : List.of("/", "./", "%/%")) {
      library.inline("int " + symbol + "(int x, int y)", "$x / Scalars.divisor($y)");
    }
    library.inline("int %(int x, int y)", "$x % Scalars.divisor($y)");
    for (String symbol : List.of("==", "!=", "<", "<=", ">", ">=")) {
      library.inline("int " + symbol + "(int x, int y)", "$x " + symbol + " $y ? 1 : 0");
      library.inline("int " + symbol + "(real x, real y)", "$x " + symbol + " $y ? 1 : 0");
    }
    library.inline("int !(real x)", "$x == 0 ? 1 : 0");
    library.inline("int -(int x)", "-$x");
    library.primitive("T -(T x)", "-$x", "-1");
    library.macro("T +(T x)", "x");

    Body times = new Body.Primitive("$x * $y", List.of("y", "x"));
    Body over = new Body.Primitive("$x / $y", List.of("inv(y)", "-f * inv(y)"));
    List<String> all =
        List.of("real _(real x, real y)", "M _(M x, real y)", "M _(real x, M y)", "M _(M x, M y)");
    add(library, "+", all, new Body.Primitive("$x + $y", List.of("1", "1")));
    add(library, "-", all, new Body.Primitive("$x - $y", List.of("1", "-1")));
    add(library, "*", all.subList(0, 3), times);
    add(library, ".*", all, times);
    add(library, "/", all.subList(0, 3), over);
    add(library, "./", all, over);
    library.formula("E ^(E x, E y)", "pow(x, y)");
    library.formula("E .^(E x, E y)", "pow(x, y)");

    library.sum("real *(row_vector x, vector y)", "x * y");
    for (String signature :
        List.of(
            "vector *(matrix x, vector y)",
            "row_vector *(row_vector x, matrix y)",
            "matrix *(matrix x, matrix y)",
            "matrix *(vector x, row_vector y)")) {
      library.runtime(signature, "Matrices.multiply(this, $x, $y)");
    }
    library.formula("row_vector '(vector x)", "x");
    library.formula("vector '(row_vector x)", "x");
    library.runtime("matrix '(matrix x)", "Shapes.transpose(this, $x)");
    library.runtime("vector \\(matrix A, vector b)", "Matrices.solve(this, $A, $b)");
    library.runtime("matrix \\(matrix A, matrix b)", "Matrices.solve(this, $A, $b)");
    library.macro("row_vector /(row_vector b, matrix A)", "(A' \\ b')'");
    library.macro("matrix /(matrix b, matrix A)", "(A' \\ b')'");

    library.alias("add", "+", 2);
    library.alias("subtract", "-", 2);
    library.alias("multiply", "*", 2);
    library.alias("divide", "/", 2);
    library.alias("modulus", "%", 2);
    library.alias("elt_multiply", ".*", 2);
    library.alias("elt_divide", "./", 2);
    library.alias("minus", "-", 1);
    library.alias("plus", "+", 1);
    library.alias("transpose", "'", 1);
    library.alias("mdivide_left", "\\", 2);
    library.macro("row_vector mdivide_right(row_vector b, matrix A)", "b / A");
    library.macro("matrix mdivide_right(matrix b, matrix A)", "b / A");
  }

  private static void add(Entries library, String symbol, List<String> signatures, Body body) {
    signatures.forEach(signature -> library.add(signature.replace("_", symbol), body));
  }
}
