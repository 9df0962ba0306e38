package io.puck.table.text;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import io.puck.table.Cells;
import io.puck.table.Projection;
import io.puck.table.RowReader;
import io.puck.table.RowSink;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** Parses delimited text that starts on a record boundary. */
public final class CsvRows implements RowReader {
  /** The fault of text that ends inside quotes, as a split may when a cell has a line break. */
  public static final String OPEN_QUOTE =
      "a quotation mark opens here and never closes. If such marks are plain text in this file,"
          + " give --quote none.";

  public static final String STRAY_QUOTE =
      "the quotation marks do not pair up. Inside a quoted cell, write each one twice; or if they"
          + " are plain text in this file, give --quote none.";

  /** A last line added to the text. The parser lets an open quote swallow it, which shows one. */
  private static final char END = '\uFFFF';

  private final Reader text;
  private final CsvLayout layout;
  private final TextEncoding encoding;
  private final int[] columnOfField;
  private final Projection projection;
  private final Line line = new Line();
  private final CsvReader<Line> parser;
  private final Iterator<Line> records;
  private boolean beforeHeader;

  /**
   * @param atStart whether the text is the start of its file, so that the header is to come
   */
  public CsvRows(
      Reader text,
      TextEncoding encoding,
      CsvLayout layout,
      boolean atStart,
      Projection projection) {
    this.text = text;
    this.layout = layout;
    this.encoding = encoding;
    this.projection = projection;
    this.beforeHeader = atStart;
    this.columnOfField = layout.columns().stream().mapToInt(projection::position).toArray();
    this.parser =
        layout.reader().build(line, new Terminated(layout.options().quoting().doubled(text)));
    this.records = parser.iterator();
  }

  @Override
  public boolean next(RowSink sink) throws IOException {
    line.sink = sink;
    try {
      if (beforeHeader) {
        parser.skipLines(layout.skip());
      }
      while (records.hasNext()) {
        records.next();
        if (line.fault != null) {
          throw new BadRowException(line.fault);
        }
        if (line.isEnd) {
          return false;
        }
        if (line.filled > 0 && !beforeHeader) {
          if (line.fields != columnOfField.length) {
            mendRagged(sink);
          }
          return true;
        }
        beforeHeader &= line.filled == 0;
      }
      return false;
    } catch (CsvParseException e) {
      throw new BadRowException(STRAY_QUOTE);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  /** The added line has an added line break before it. */
  @Override
  public long line() {
    return line.number - (line.isEnd && line.fault == null ? 2 : 1);
  }

  @Override
  public @Nullable String doubt() {
    return line.swallowed == 0
        ? null
        : "a cell in quotes runs over the next "
            + line.swallowed
            + " lines, which look like rows, and all of them were read as one row. If the"
            + " quotation marks are plain text, give --quote none.";
  }

  @Override
  public void close() throws IOException {
    text.close();
  }

  /** Makes cells of a row of the wrong length missing, if the options allow that. */
  private void mendRagged(RowSink sink) throws BadRowException {
    boolean drops = layout.options().is("ragged", "drop");
    if (!drops && !(layout.options().is("ragged", "fill") && line.filled <= columnOfField.length)) {
      throw new BadRowException(
          "found "
              + line.fields
              + " fields, but the header has "
              + columnOfField.length
              + ". A cell that holds "
              + (layout.separator() == '\t' ? "a tab" : "'" + layout.separator() + "'")
              + " must be in quotes. Give --ragged fill to take the absent cells of a short row as"
              + " missing, or --ragged drop to drop such rows. "
              + layout.describeHeader());
    }
    for (int field = drops ? 0 : line.fields; field < columnOfField.length; field++) {
      if (columnOfField[field] >= 0) {
        sink.missing(columnOfField[field]);
      }
    }
  }

  /** Passes the wanted fields of each record straight to the sink. */
  private final class Line extends CsvCallbackHandler<Line> {
    long number = 1;
    int fields;

    /** The fields up to the last that is not blank. */
    int filled;

    /** The lines within its quoted cells, if they have the separators of so many rows. */
    int swallowed;

    boolean isEnd;
    @Nullable String fault;
    @Nullable RowSink sink;

    @Override
    protected void beginRecord(long startingLine) {
      number = startingLine;
      fields = 0;
      filled = 0;
      swallowed = 0;
    }

    @Override
    protected void addField(char[] text, int from, int length, boolean quoted) {
      int to = from + length;
      if (length > 0 && text[to - 1] == END) {
        isEnd = true;
        fault = quoted ? OPEN_QUOTE : fault;
        return;
      }
      for (int i = from; filled <= fields && i < to; i++) {
        filled = Cells.isSpace(text[i]) ? filled : fields + 1;
      }
      swallowed += quoted ? rowsWithin(text, from, to) : 0;
      int column = fields < columnOfField.length && !beforeHeader ? columnOfField[fields] : -1;
      if (column >= 0) {
        take(requireNonNull(sink), column, text, from, to);
      }
      fields++;
    }

    private int rowsWithin(char[] text, int from, int to) {
      int lines = 0;
      long separators = 0;
      for (int i = from; i < to; i++) {
        separators += text[i] == layout.separator() ? 1 : 0;
        lines += isBreak(text[i]) && (i == from || !isBreak(text[i - 1])) ? 1 : 0;
      }
      // Short rows are likely in a file that has stray quotes, and prose has spaces of its own.
      long needed = (long) lines * (columnOfField.length - 1);
      return layout.separator() != ' ' && 4 * separators >= 3 * needed ? lines : 0;
    }

    private static boolean isBreak(char c) {
      return c == '\n' || c == '\r';
    }

    private void take(RowSink sink, int column, char[] text, int from, int to) {
      int bits = 0;
      for (int i = from; i < to; i++) {
        bits |= text[i];
      }
      boolean plain = layout.numerals() == Numerals.PLAIN;
      if (bits < 0x80 && plain) {
        sink.text(column, text, from, to);
        return;
      }
      String written = new String(text, from, to - from);
      if (!projection.isUsed(column)) {
        sink.text(column, TextEncoding.printable(written));
        return;
      }
      String cell = Cells.trim(written);
      String doubt = plain || projection.isText(column) ? null : layout.numerals().doubt(cell);
      sink.text(column, plain ? written : layout.numerals().plain(cell));
      if (!encoding.isSound(cell)) {
        fault = TextEncoding.fault(layout.columns().get(fields));
      } else if (doubt != null) {
        fault =
            "column '"
                + layout.columns().get(fields)
                + "' holds "
                + Cells.quote(cell)
                + ", "
                + doubt;
      }
    }

    @Override
    protected RecordType getRecordType() {
      return RecordType.DATA;
    }

    @Override
    protected int getFieldCount() {
      return fields;
    }

    @Override
    protected void setComment(char[] text, int from, int length) {}

    @Override
    protected void setEmpty() {}

    @Override
    protected Line buildRecord() {
      return this;
    }
  }

  /** The text, a line break, and {@link #END}, which is nowhere else. */
  private static final class Terminated extends Reader {
    private final Reader text;
    private final Reader ending = new StringReader("\n" + END);

    Terminated(Reader text) {
      this.text = text;
    }

    @Override
    public int read(char[] buffer, int from, int length) throws IOException {
      int read = text.read(buffer, from, length);
      for (int i = from; i < from + read; i++) {
        buffer[i] = buffer[i] == END ? '\uFFFD' : buffer[i];
      }
      return read < 0 ? ending.read(buffer, from, length) : read;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
