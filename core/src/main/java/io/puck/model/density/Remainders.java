package io.puck.model.density;

/**
 * What each row's log likelihood exceeds its part of an approximation by. Row i's is at most c_i
 * times the {@link #size} of the point, plus a part of c_i for rounding.
 *
 * <p>Rows come in numbered pages of {@link Kernel#ROWS}. Each is drawn with probability c_i / C, by
 * a hash of its place, so a page is the same whoever asks for it.
 */
public interface Remainders {
  /** C, the sum of the c_i. */
  double rate();

  /** Of all the data. */
  int rows();

  /** What an evaluation of the approximation costs, in passes. */
  double cost();

  /**
   * The cube of a point's whitened distance from the centre; infinite where the bounds do not
   * reach.
   */
  double size(double[] point);

  /** For each row of a page, the change in its remainder between two points, over its c_i. */
  void changes(long page, double[] from, double[] to, double[] results);

  /** The change in the sum of all the remainders, which takes two passes. */
  double change(double[] from, double[] to);

  /** The rows that were fetched ahead do not have what a chain needs. */
  final class Shortage extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Shortage() {
      super("A chain needs rows that were not fetched for it");
    }
  }

  /** A row's remainder was beyond its bound, so no draw that rests on the bounds can be trusted. */
  final class BrokenBound extends RuntimeException {
    private static final long serialVersionUID = 1;

    public BrokenBound() {
      super("A row's remainder is beyond its bound");
    }
  }
}
