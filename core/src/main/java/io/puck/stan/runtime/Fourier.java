package io.puck.stan.runtime;

/**
 * The discrete Fourier transform, in time that grows with the sum of the length's prime factors.
 */
public final class Fourier {
  private Fourier() {}

  /** Of the real and imaginary parts in two columns, with no scaling. */
  public static Tensor transform(Machine m, Tensor x) {
    return m.record(Fourier::reverse, x, x, stockham(m, x, -1));
  }

  private static void reverse(Machine m, Tensor x, Tensor same, Tensor result, Tensor adjoint) {
    m.spread(x, stockham(m, adjoint, 1));
  }

  private static Tensor stockham(Machine m, Tensor given, int sign) {
    int n = given.rows;
    Tensor from = m.copy(given, false);
    Tensor to = m.like(given, given.kind, false);
    double[] roots = m.matrix(n, 2, false).values;
    for (int k = 0; k < n; k++) {
      roots[k] = Math.cos(2 * Math.PI * k / n);
      roots[n + k] = sign * Math.sin(2 * Math.PI * k / n);
    }
    // Transforms of length done, of each of the left interleaved series, are joined radix at a
    // time.
    for (int done = 1, left = n, radix = 2; left > 1; done *= radix) {
      while (left % radix != 0) {
        radix++;
      }
      left /= radix;
      for (int k = 0; k < done * radix; k++) {
        for (int series = 0; series < left; series++) {
          double real = 0;
          double imaginary = 0;
          for (int j = 0; j < radix; j++) {
            int at = (k % done * radix + j) * left + series;
            int root = (int) ((long) j * k * left % n);
            real += from.values[at] * roots[root] - from.values[n + at] * roots[n + root];
            imaginary += from.values[at] * roots[n + root] + from.values[n + at] * roots[root];
          }
          to.values[k * left + series] = real;
          to.values[n + k * left + series] = imaginary;
        }
      }
      Tensor spare = from;
      from = to;
      to = spare;
    }
    return from;
  }
}
