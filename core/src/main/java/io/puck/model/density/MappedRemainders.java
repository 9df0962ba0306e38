package io.puck.model.density;

import java.util.function.UnaryOperator;

/** Remainders of some values, as those of the points that give the values. */
public final class MappedRemainders implements Remainders {
  private final Remainders byValue;
  private final UnaryOperator<double[]> map;
  private final double[] start;

  /** The map may reuse its result, which has {@code size} values. */
  public MappedRemainders(Remainders byValue, UnaryOperator<double[]> map, int size) {
    this.byValue = byValue;
    this.map = map;
    this.start = new double[size];
  }

  @Override
  public double rate() {
    return byValue.rate();
  }

  @Override
  public int rows() {
    return byValue.rows();
  }

  @Override
  public double cost() {
    return byValue.cost();
  }

  @Override
  public double size(double[] point) {
    return byValue.size(map.apply(point));
  }

  @Override
  public void changes(long page, double[] from, double[] to, double[] results) {
    byValue.changes(page, kept(from), map.apply(to), results);
  }

  @Override
  public double change(double[] from, double[] to) {
    return byValue.change(kept(from), map.apply(to));
  }

  private double[] kept(double[] point) {
    System.arraycopy(map.apply(point), 0, start, 0, start.length);
    return start;
  }
}
