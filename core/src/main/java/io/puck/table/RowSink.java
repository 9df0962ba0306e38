package io.puck.table;

/** Takes the cells of one row. A cell that is set twice has the later value. */
public interface RowSink {
  void missing(int column);

  void number(int column, double value);

  /** Its level is its shortest spelling as a float, not as a double. */
  void single(int column, float value);

  void whole(int column, long value);

  /** Text, which may be a number, a word or the mark of a missing value. */
  void text(int column, char[] text, int from, int to);

  default void text(int column, String text) {
    text(column, text.toCharArray(), 0, text.length());
  }

  /** Any of the values that {@link CellText} can write. */
  void value(int column, Object value);
}
