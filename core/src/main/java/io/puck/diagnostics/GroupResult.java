package io.puck.diagnostics;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import java.io.Serializable;
import java.util.List;

/**
 * How the fit of one group's rows ended.
 *
 * @param messages its warnings, or why it has no draws
 */
public record GroupResult(
    String label, int rows, Status status, List<String> messages, List<Summary> summaries)
    implements Serializable {
  /** In order from the worst. */
  public enum Status {
    FAILED,
    STOPPED,
    NOT_CONVERGED,
    CONVERGED
  }

  public void write(ByteWriter out) {
    out.text(label)
        .integer(rows)
        .text(status.name())
        .list(messages, out::text)
        .list(summaries, each -> out.text(each.variable()).vector(each.figures()));
  }

  public static GroupResult read(ByteReader in) {
    return new GroupResult(
        in.text(),
        in.integer(),
        Status.valueOf(in.text()),
        in.list(in::text),
        in.list(() -> Summary.of(in.text(), in.vector())));
  }
}
