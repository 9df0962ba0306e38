package io.puck.stan.library;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Functions of complex numbers. In the library, {@code z.1} and {@code z.2} are the parts of one,
 * and {@code complex__} joins two parts. The checker extends the linear functions and the products
 * by itself.
 */
final class ComplexFunctions {
  private ComplexFunctions() {}

  static void addTo(Entries library) {
    packing(library);
    parts(library);
    arithmetic(library);
    elementary(library);
    fourier(library);
  }

  /** Tuples use these too. */
  private static void packing(Entries library) {
    library.runtime("T copy__(T x)", "copy($x, $x.active)");
    library.runtime("real[] pack__(T x)", "Packing.pack(this, $x)");
    String leaf = "Packing.unpack(this, $x, $k, $kind, ";
    library.runtime("real[] unpack__(real[] x, int k)", leaf + "$x.active)");
    library.runtime("int[] unpack_ints__(real[] x, int k)", leaf + "false)");
    library.runtime("int unpack_int__(real[] x, int k)", "(int) " + leaf + "false).values[0]");
  }

  private static void parts(Entries library) {
    library.formula("E first__(E x, E y)", "x + zero__(y)");
    library.macro("complex to_complex()", "0i");
    library.macro("Z to_complex(E x)", "complex__(x, zero__(x))");
    library.macro("Z to_complex(E x, E y)", "complex__(first__(x, y), first__(y, x))");
    library.macro("R get_real(Z z)", "z.1");
    library.macro("R get_imag(Z z)", "z.2");
    library.macro("R abs(Z z)", "hypot(z.1, z.2)");
    library.macro("real arg(complex z)", "atan2(z.2, z.1)");
    library.macro("real norm(complex z)", "square(z.1) + square(z.2)");
    library.macro("Z conj(Z z)", "complex__(z.1, -z.2)");
    library.macro(
        "complex proj(complex z)",
        "is_inf(z.1) || is_inf(z.2) ? complex__(positive_infinity(), 0) : z");
    library.macro("complex polar(real r, real theta)", "complex__(r * cos(theta), r * sin(theta))");
    library.macro("int ==(complex x, complex y)", "x.1 == y.1 && x.2 == y.2");
    library.macro("int !=(complex x, complex y)", "!(x == y)");
  }

  private static void arithmetic(Entries library) {
    String four = "(E a, E b, E c, E d)";
    String parts = "(x.1, x.2, y.1, y.2)";
    library.formula(
        "E quotient_real__" + four,
        "(a * (c / hypot(c, d)) + b * (d / hypot(c, d))) / hypot(c, d)");
    library.formula("E quotient_imag__" + four, "quotient_real__(b, -a, c, d)");
    String quotient = "complex__(quotient_real__" + parts + ", quotient_imag__" + parts + ")";
    for (String name : List.of("/", "divide")) {
      library.macro("Z " + name + "(Z x, complex y)", quotient);
    }
    for (String name : List.of("./", "elt_divide")) {
      library.macro("Z " + name + "(Z x, Z y)", quotient);
    }
    String angle = "(c * atan2(b, a) + weigh__(d, log(hypot(a, b))))";
    String size = "pow(hypot(a, b), c) * exp(-d * atan2(b, a))";
    library.formula("E power_real__" + four, size + " * cos" + angle);
    library.formula("E power_imag__" + four, size + " * sin" + angle);
    for (String name : List.of("pow", "^", ".^")) {
      library.macro(
          "Z " + name + "(Z x, Z y)",
          "complex__(power_real__" + parts + ", power_imag__" + parts + ")");
    }
    library.macro(
        "complex_matrix halves__(matrix x)",
        "complex__(x[:, :cols(x) %/% 2], x[:, cols(x) %/% 2 + 1:])");
    for (String name : List.of("/", "mdivide_right")) {
      library.macro(
          "complex_matrix " + name + "(complex_matrix b, complex_matrix A)",
          "halves__(append_col(b.1, b.2) / append_row(append_col(A.1, A.2), append_col(-A.2,"
              + " A.1)))");
      library.macro(
          "complex_row_vector " + name + "(complex_row_vector b, complex_matrix A)",
          "(to_matrix(b) / A)[1]");
    }
    library.define(
        "complex prod(complex[]|complex_vector|complex_row_vector|complex_matrix x)",
        "complex p = 1; for (each in x) p *= each; return p;");
    // As in Stan, these take the conjugate of the first vector, and the other products do not.
    String vectors = "complex_vector|complex_row_vector";
    String any = "(" + vectors + "|complex_matrix x)";
    library.macro(
        "complex dot_product(" + vectors + " x, " + vectors + " y)",
        "sum(conj(to_vector(x)) .* to_vector(y))");
    library.macro("complex dot_self(" + vectors + " x)", "dot_product(x, x)");
    library.macro("complex_row_vector columns_dot_self" + any, "columns_dot_product(conj(x), x)");
    library.macro("complex_vector rows_dot_self" + any, "rows_dot_product(conj(x), x)");
  }

  private static void elementary(Entries library) {
    library.define(
        "complex sqrt(complex z)",
        """
        real t = sqrt((abs(z) + abs(z.1)) / 2);
        if (t == 0) return z;
        return z.1 >= 0 ? complex__(t, z.2 / (2 * t)) : complex__(abs(z.2) / (2 * t), inv(z.2) < 0 ? -t : t);
        """);
    Map<String, String> functions = new LinkedHashMap<>();
    functions.put("exp", "polar(exp(z.1), z.2)");
    functions.put("log", "complex__(log(abs(z)), arg(z))");
    functions.put("log10", "log(z) / log10()");
    functions.put("sinh", "complex__(sinh(z.1) * cos(z.2), cosh(z.1) * sin(z.2))");
    functions.put("cosh", "complex__(cosh(z.1) * cos(z.2), sinh(z.1) * sin(z.2))");
    functions.put("tanh", "complex__(tanh(z.1), tan(z.2)) / complex__(1, tanh(z.1) * tan(z.2))");
    functions.put("asinh", "z.1 < 0 ? -asinh(-z) : log(z + sqrt(z * z + 1))");
    functions.put("acosh", "log(z + sqrt(z + 1) * sqrt(z - 1))");
    functions.put("atanh", "0.5 * (log(1 + z) - log(1 - z))");
    functions.put("cos", "cosh(1i * z)");
    functions.put("acos", "pi() / 2 - asin(z)");
    List.of("sin", "tan", "asin", "atan")
        .forEach(name -> functions.put(name, "-1i * " + name + "h(1i * z)"));
    functions.forEach(
        (name, value) ->
            library.define("complex " + name + "(complex z)", "return " + value + ";"));
  }

  private static void fourier(Entries library) {
    library.runtime("matrix fourier__(matrix x)", "Fourier.transform(this, $x)");
    library.macro(
        "complex_vector fft(complex_vector z)", "halves__(fourier__(append_col(z.1, z.2)))[:, 1]");
    library.macro("complex_vector inv_fft(complex_vector z)", "conj(fft(conj(z))) * inv(size(z))");
    library.define(
        "complex_matrix fft2(complex_matrix z)",
        """
        complex_matrix[rows(z), cols(z)] y;
        for (j in 1:cols(z)) y[:, j] = fft(z[:, j]);
        for (i in 1:rows(z)) y[i] = fft(y[i]')';
        return y;
        """);
    library.macro(
        "complex_matrix inv_fft2(complex_matrix z)", "conj(fft2(conj(z))) * inv(num_elements(z))");
  }
}
