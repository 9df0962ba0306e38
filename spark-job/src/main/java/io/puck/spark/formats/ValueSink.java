package io.puck.spark.formats;

import io.puck.table.RowSink;
import org.jspecify.annotations.Nullable;

/** Takes cells as objects, just as they were read; null where there is none. */
public abstract class ValueSink implements RowSink {
  protected abstract void accept(int column, @Nullable Object value);

  @Override
  public void missing(int column) {
    accept(column, null);
  }

  @Override
  public void number(int column, double value) {
    accept(column, value);
  }

  @Override
  public void single(int column, float value) {
    accept(column, value);
  }

  @Override
  public void whole(int column, long value) {
    accept(column, value);
  }

  @Override
  public void text(int column, char[] text, int from, int to) {
    accept(column, new String(text, from, to - from));
  }

  @Override
  public void text(int column, String text) {
    accept(column, text);
  }

  @Override
  public void value(int column, Object value) {
    accept(column, value);
  }
}
