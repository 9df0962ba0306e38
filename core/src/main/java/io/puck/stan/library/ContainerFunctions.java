package io.puck.stan.library;

import java.util.List;

/** Sizes, conversions, slices and constructors. */
final class ContainerFunctions {
  private ContainerFunctions() {}

  static void addTo(Entries library) {
    sizes(library);
    conversions(library);
    slices(library);
    repeats(library);
    constructors(library);
    sorting(library);
  }

  private static void sizes(Entries library) {
    library.inline("int rows(M x)", "$x.rows");
    library.inline("int cols(M x)", "$x.cols");
    library.inline("int size(real x)", "1");
    library.inline("int size(M x)", "$x.size");
    library.inline("int size(T[] x)", "$x.dims[0]");
    library.inline("int num_elements(M|T[] x)", "$x.size");
    library.runtime("int[] dims(T x)", "Shapes.dims(this, $x)");
    library.macro("real nth__(real x, int i)", "x");
    library.macro("int nth__(int x, int i)", "x");
    library.macro("real nth__(V x, int i)", "x[i]");
    library.macro("T nth__(T[] x, int i)", "x[i]");
    library.inline("int count__(real x)", "-1");
    library.inline("int count__(V|T[] x)", "$x.dims[0]");
    library.define(
        "int common__(int a, int b)",
        """
        if (a >= 0 && b >= 0 && a != b) fatal_error("the sizes ", a, " and ", b, " do not match.");
        return max(a, b);
        """);
    library.sum("real grainsize__(int grainsize:above_zero)", "0");
    library.runtime("impure int slice_count__(int n)", "Slices.begin(this, $n)");
    library.runtime(
        "impure int slice_edge__(int n, int slice, int end)",
        "Slices.edge(this, $n, $slice, $end)");
    library.runtime("impure int slice_weight__()", "Slices.weight(this)");
  }

  private static void conversions(Entries library) {
    String flatten = "Shapes.flatten(this, $x, $kind)";
    library.formula("vector to_vector(list x)", "x");
    library.runtime("vector to_vector(matrix x)", flatten);
    library.formula("row_vector to_row_vector(list x)", "x");
    library.runtime("row_vector to_row_vector(matrix x)", flatten);
    library.runtime("real[] to_array_1d(M x)", flatten);
    String deep = "X[]|X[][]|X[][][]|X[][][][]|X[][][][][]|X[][][][][][]";
    library.runtime("int[] to_array_1d(" + deep.replace("X", "int") + " x)", flatten);
    library.runtime("real[] to_array_1d(" + deep.replace("X", "real") + " x)", flatten);
    library.runtime("matrix columns__(vectors|real[][] x)", "Shapes.columns(this, $x)");
    library.runtime("vector[] split__(matrix x)", "Shapes.split(this, $x, $kind)");
    library.runtime("real[][] split_reals__(matrix x)", "Shapes.split(this, $x, $kind)");
    library.macro("real[][] to_array_2d(matrix x)", "split_reals__(x')");
    library.macro("matrix to_matrix(matrix x)", "x");
    library.macro("matrix to_matrix(vector x)", "columns__(x)");
    library.macro("matrix to_matrix(row_vector|row_vector[]|real[][] x)", "columns__(x)'");
    library.runtime(
        "matrix to_matrix(M|real[] x, int m, int n)", "Shapes.reshape(this, $x, $m, $n)");
    library.macro(
        "matrix to_matrix(M|real[] x, int m, int n, int by_columns)",
        "by_columns ? to_matrix(x, m, n) : to_matrix(x, n, m)'");
  }

  private static void slices(Entries library) {
    for (String type : List.of("V", "T[]")) {
      library.macro(type + " head(" + type + " x, int n:nonnegative)", "x[1:n]");
      library.macro(type + " tail(" + type + " x, int n:nonnegative)", "x[size(x) - n + 1:]");
      library.macro(type + " segment(" + type + " x, int i, int n:nonnegative)", "x[i:i + n - 1]");
      library.macro(type + " reverse(" + type + " x)", "x[descending__(size(x))]");
    }
    library.define(
        "int[] descending__(int n)", "array[n] int k; for (i in 1:n) k[i] = n + 1 - i; return k;");
    library.macro("vector col(matrix x, int j)", "x[:, j]");
    library.macro("row_vector row(matrix x, int i)", "x[i]");
    library.macro(
        "matrix block(matrix x, int i, int j, int m, int n)", "x[i:i + m - 1, j:j + n - 1]");
    library.macro("vector sub_col(matrix x, int i, int j, int n)", "x[i:i + n - 1, j]");
    library.macro("row_vector sub_row(matrix x, int i, int j, int n)", "x[i, j:j + n - 1]");
    library.runtime("vector diagonal(matrix x)", "Shapes.diagonal(this, $x)");
    library.runtime("T[] append_array(T[] x, T[] y)", "Shapes.appendArray(this, $x, $y)");
    String beside = "Shapes.appendColumns(this, $x, $y)";
    library.runtime("matrix append_col(matrix|vector x, matrix|vector y)", beside);
    library.runtime("row_vector append_col(row_vector x, row_vector|real y)", beside);
    library.runtime("row_vector append_col(real x, row_vector y)", beside);
    String below = "Shapes.appendRows(this, $x, $y)";
    library.runtime("matrix append_row(matrix|row_vector x, matrix|row_vector y)", below);
    library.runtime("vector append_row(vector x, vector|real y)", below);
    library.runtime("vector append_row(real x, vector y)", below);
  }

  private static void repeats(Entries library) {
    library.runtime("T[] rep_array(T x, int n)", "Shapes.repeat(this, $x, $n)");
    library.macro("T[][] rep_array(T x, int m, int n)", "rep_array(rep_array(x, n), m)");
    library.macro(
        "T[][][] rep_array(T x, int k, int m, int n)", "rep_array(rep_array(x, m, n), k)");
    library.runtime("vector rep_vector(real x, int n)", "Shapes.fill(this, $x, $kind, $n, 1)");
    library.runtime(
        "row_vector rep_row_vector(real x, int n)", "Shapes.fill(this, $x, $kind, 1, $n)");
    library.runtime(
        "matrix rep_matrix(real x, int m, int n)", "Shapes.fill(this, $x, $kind, $m, $n)");
    library.macro("matrix rep_matrix(vector x, int n)", "columns__(rep_array(x, n))");
    library.macro("matrix rep_matrix(row_vector x, int m)", "columns__(rep_array(x, m))'");
  }

  private static void constructors(Entries library) {
    library.runtime("matrix identity_matrix(int n)", "Matrices.identity(this, $n)");
    library.define(
        "real[] linspaced_array(int n, real low:finite, real high:finite)",
        """
        array[n] real x = rep_array(high, n);
        if (high < low) reject("linspaced: the upper end is below the lower.");
        for (i in 1:n - 1) x[i] = low + (i - 1) * ((high - low) / (n - 1));
        return x;
        """);
    library.define(
        "int[] linspaced_int_array(int n, int low, int high)",
        """
        array[n] int x = rep_array(high, n);
        int values = high - low + 1;
        if (high < low) reject("linspaced_int_array: the upper end is below the lower.");
        if (n > 1) for (i in 0:n - 1) {
          x[i + 1] = low + (values < n ? i %/% ((n + values - 1) %/% values) : i * ((values - 1) %/% (n - 1)));
        }
        return x;
        """);
    library.define(
        "int[] one_hot_int_array(int n, int k)",
        "array[n] int x = rep_array(0, n); x[k] = 1; return x;");
    library.macro("real[] one_hot_array(int n, int k)", "one_hot_int_array(n, k)");
    for (String name : List.of("zeros", "ones")) {
      int value = name.equals("ones") ? 1 : 0;
      library.macro("int[] " + name + "_int_array(int n)", "rep_array(" + value + ", n)");
      library.macro("real[] " + name + "_array(int n)", "rep_array(" + value + ", n)");
    }
    for (String type : List.of("vector", "row_vector")) {
      library.macro(
          type + " linspaced_" + type + "(int n, real low, real high)",
          "to_" + type + "(linspaced_array(n, low, high))");
      library.macro(
          type + " one_hot_" + type + "(int n, int k)", "to_" + type + "(one_hot_int_array(n, k))");
      library.macro(type + " zeros_" + type + "(int n)", "rep_" + type + "(0, n)");
      library.macro(type + " ones_" + type + "(int n)", "rep_" + type + "(1, n)");
    }
    library.macro("vector uniform_simplex(int n:above_zero)", "rep_vector(1.0 / n, n)");
  }

  private static void sorting(Entries library) {
    library.runtime("int[] sort_indices_asc(list x)", "Reductions.order(this, $x, 1)");
    library.runtime("int[] sort_indices_desc(list x)", "Reductions.order(this, $x, -1)");
    for (String type : List.of("V", "int[]", "real[]")) {
      library.macro(type + " sort_asc(" + type + " x)", "x[sort_indices_asc(x)]");
      library.macro(type + " sort_desc(" + type + " x)", "x[sort_indices_desc(x)]");
    }
    library.define(
        "int rank(list x, int i)",
        "int below = 0; for (j in 1:size(x)) below += x[j] < x[i]; return below;");
  }
}
