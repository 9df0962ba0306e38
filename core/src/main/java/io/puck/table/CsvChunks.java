package io.puck.table;

import static java.util.Objects.requireNonNull;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.RecordType;
import java.io.IOException;
import java.io.Reader;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Parses delimited text that starts on a record boundary into chunks, up to the first fault. */
public final class CsvChunks implements Iterator<Chunk> {
  /** The fault of text that ends inside quotes, as a split may when a cell has a line break. */
  public static final String OPEN_QUOTE = "a quotation mark opens here and never closes.";

  /** The end of the fault of bytes that are not in the encoding that they were read in. */
  public static final String BAD_BYTES = " Give --encoding, or save the file as UTF-8.";

  /** A last line added to the text. The parser lets an open quote swallow it, which shows one. */
  private static final char END = '\uFFFF';

  private final CsvLayout layout;
  private final String file;
  private final long splitStart;
  private final int[] columnOfField;
  private final @Nullable String[] constants;
  private final ChunkBuilder builder;
  private final Line line = new Line();
  private final Iterator<Line> records;
  private final boolean guessedWestern;
  private final boolean[] asText;
  private boolean beforeHeader;
  private boolean finished;
  private long chunkFirstLine = 1;

  /**
   * Reads text that starts {@code splitStart} bytes into the file; at 0, the header is next.
   *
   * @param guessedWestern whether it is being read as Windows-1252 for want of better
   * @param constants the values of columns that the file's folder names give
   */
  public CsvChunks(
      Reader text,
      boolean guessedWestern,
      CsvLayout layout,
      String file,
      long splitStart,
      Map<String, String> constants,
      List<String> columns,
      Set<String> asText) {
    this.constants =
        columns.stream()
            .map(column -> layout.columns().contains(column) ? null : constants.get(column))
            .toArray(String[]::new);
    this.layout = layout;
    this.file = file;
    this.splitStart = splitStart;
    this.beforeHeader = splitStart == 0;
    this.columnOfField = layout.columns().stream().mapToInt(columns::indexOf).toArray();
    this.builder = new ChunkBuilder(columns, asText);
    this.guessedWestern = guessedWestern;
    this.asText = new boolean[columns.size()];
    IntStream.range(0, columns.size())
        .forEach(j -> this.asText[j] = asText.contains(columns.get(j)));
    CsvReader<Line> reader = CsvLayout.reader(layout.separator()).build(line, new Terminated(text));
    reader.skipLines(beforeHeader ? layout.skip() : 0);
    this.records = reader.iterator();
  }

  @Override
  public boolean hasNext() {
    return !finished;
  }

  @Override
  public Chunk next() {
    String fault;
    try {
      fault = fill();
    } catch (CsvParseException e) {
      fault = "the quotation marks do not pair up. Inside a quoted cell, write each one twice.";
    } catch (UncheckedIOException e) {
      throw new UncheckedIOException("Cannot read " + file, requireNonNull(e.getCause()));
    }
    finished |= fault != null;
    int lines = (int) (line.number - chunkFirstLine);
    Fault located = fault == null ? null : new Fault(builder.rows(), lines, fault);
    // Only a split's last chunk ends on the added line, which has an added line break before it.
    lines += line.isEnd ? -1 : 1;
    chunkFirstLine += lines;
    return builder.build(new Origin(file, splitStart, lines, located));
  }

  /** Reads until the chunk is full or the text ends, and returns the fault, if any. */
  private @Nullable String fill() {
    while (!builder.isFull() && records.hasNext()) {
      records.next();
      if (line.fault != null || line.isEnd) {
        finished = true;
        return line.fault;
      }
      if (line.filled == 0) {
        continue;
      }
      if (beforeHeader) {
        beforeHeader = false;
      } else if (line.fields == columnOfField.length || mendRagged()) {
        for (int column = 0; column < constants.length; column++) {
          String constant = constants[column];
          if (constant != null) {
            builder.text(column, constant);
          }
        }
        builder.endRow((int) (line.number - chunkFirstLine));
      } else {
        return "found "
            + line.fields
            + " fields, but the header has "
            + columnOfField.length
            + ". A cell that holds "
            + (layout.separator() == '\t' ? "a tab" : "'" + layout.separator() + "'")
            + " must be in quotes. Give --ragged fill to take the absent cells of a short row as"
            + " missing, or --ragged drop to drop such rows. "
            + layout.describeHeader();
      }
    }
    return null;
  }

  /** Makes cells of a row of the wrong length missing, if the options allow that. */
  private boolean mendRagged() {
    boolean drops = layout.options().is("ragged", "drop");
    if (!drops && !(layout.options().is("ragged", "fill") && line.filled <= columnOfField.length)) {
      return false;
    }
    for (int field = drops ? 0 : line.fields; field < columnOfField.length; field++) {
      if (columnOfField[field] >= 0) {
        builder.number(columnOfField[field], Double.NaN);
      }
    }
    return true;
  }

  /** Passes the wanted fields of each record straight to the builder. */
  private final class Line extends CsvCallbackHandler<Line> {
    long number;
    int fields;

    /** The fields up to the last that is not blank. */
    int filled;

    boolean isEnd;
    @Nullable String fault;

    @Override
    protected void beginRecord(long startingLine) {
      number = startingLine;
      fields = 0;
      filled = 0;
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
      int column = fields < columnOfField.length && !beforeHeader ? columnOfField[fields] : -1;
      if (column >= 0) {
        take(column, text, from, to);
      }
      fields++;
    }

    private void take(int column, char[] text, int from, int to) {
      int bits = 0;
      for (int i = from; i < to; i++) {
        bits |= text[i];
      }
      if (bits < 0x80 && layout.numerals() == Numerals.PLAIN) {
        builder.text(column, text, from, to);
        return;
      }
      String cell = Cells.trim(new String(text, from, to - from));
      boolean plain = layout.numerals() == Numerals.PLAIN;
      String doubt = plain || asText[column] ? null : layout.numerals().doubt(cell);
      builder.text(column, plain ? cell : layout.numerals().plain(cell));
      if (cell.indexOf('\uFFFD') >= 0 || (guessedWestern && !TextEncoding.isWestern(cell))) {
        fault =
            "column '"
                + layout.columns().get(fields)
                + "' is not in an encoding that Puck could detect."
                + BAD_BYTES;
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

  /** The text, a line break, and {@link #END}. */
  private static final class Terminated extends Reader {
    private final Reader text;
    private final Reader ending = new StringReader("\n" + END);

    Terminated(Reader text) {
      this.text = text;
    }

    @Override
    public int read(char[] buffer, int from, int length) throws IOException {
      int read = text.read(buffer, from, length);
      return read < 0 ? ending.read(buffer, from, length) : read;
    }

    @Override
    public void close() throws IOException {
      text.close();
    }
  }
}
