package io.puck.spark.cli;

import io.puck.model.BadInputException;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Supplier;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.composer.Composer;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.nodes.MappingNode;
import org.snakeyaml.engine.v2.nodes.Node;
import org.snakeyaml.engine.v2.nodes.SequenceNode;
import org.snakeyaml.engine.v2.nodes.Tag;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Reads one YAML document, and gives every fault in it a line and a column. */
final class YamlReader extends Composer {
  private static final int MAX_NESTING = 20;

  private final String file;
  private final StreamReader stream;
  private int nesting;

  private YamlReader(String file, LoadSettings settings, StreamReader stream) {
    super(settings, new ParserImpl(settings, stream));
    this.file = file;
    this.stream = stream;
  }

  /** Empty if the text holds no document. */
  static Optional<Node> read(String file, String text) {
    requirePrintable(file, text);
    // The library copies a long value afresh at each refill of its buffer.
    LoadSettings settings = LoadSettings.builder().setBufferSize(text.length() + 1).build();
    return new YamlReader(file, settings, new StreamReader(settings, text)).document();
  }

  /** The library's own check gives no line. */
  private static void requirePrintable(String file, String text) {
    int line = 0;
    int column = 0;
    for (int c : text.codePoints().toArray()) {
      if (!StreamReader.isPrintable(c)) {
        throw invalid(
            file, line, column, String.format(Locale.ROOT, "it holds the character U+%04X", c));
      }
      line += c == '\n' ? 1 : 0;
      column = c == '\n' ? 0 : column + 1;
    }
  }

  private Optional<Node> document() {
    try {
      return getSingleNode();
    } catch (BadInputException e) {
      throw e;
    } catch (MarkedYamlEngineException e) {
      String context = e.getContext() == null || e.getContext().isEmpty() ? "" : e.getContext();
      String from = e.getContextMark().map(mark -> " from line " + (mark.getLine() + 1)).orElse("");
      throw invalid(
          e.getProblemMark(), (context.isEmpty() ? "" : context + from + ", ") + e.getProblem());
    } catch (RuntimeException e) {
      // Some faults, such as the escape \U99999999, leave the library as the JDK's exceptions.
      throw invalid(Optional.empty(), String.valueOf(e.getMessage()));
    }
  }

  @Override
  protected SequenceNode composeSequenceNode(Optional<Anchor> anchor) {
    return nested(() -> super.composeSequenceNode(anchor));
  }

  @Override
  protected Node composeMappingNode(Optional<Anchor> anchor) {
    return nested(() -> super.composeMappingNode(anchor));
  }

  /** A merge key is an ordinary one, as in YAML 1.2. A mapping merged into itself never ends. */
  @Override
  protected Node composeKeyNode(MappingNode mapping) {
    Node key = super.composeKeyNode(mapping);
    if (key.getTag().equals(Tag.MERGE)) {
      key.setTag(Tag.STR);
    }
    return key;
  }

  private <T> T nested(Supplier<T> collection) {
    if (++nesting > MAX_NESTING) {
      throw invalid(
          parser.peekEvent().getStartMark(), "it is nested more than " + MAX_NESTING + " deep");
    }
    T result = collection.get();
    nesting--;
    return result;
  }

  /** With no mark, the fault is where reading stopped. */
  private BadInputException invalid(Optional<Mark> mark, String reason) {
    return invalid(
        file,
        mark.map(Mark::getLine).orElseGet(stream::getLine),
        mark.map(Mark::getColumn).orElseGet(stream::getColumn),
        reason);
  }

  private static BadInputException invalid(String file, int line, int column, String reason) {
    return new BadInputException(
        String.format(
            Locale.ROOT,
            "In %s, line %d, column %d: this is not valid YAML: %s.",
            file,
            line + 1,
            column + 1,
            reason.strip()));
  }
}
