package io.puck.sampler;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan, and how it was arrived at.
 *
 * @param fallback for a split that was picked automatically, what to run if it mixes poorly after
 *     all
 * @param passes over the data that choosing took
 */
public record Choice(
    Plan plan, String reason, List<String> warnings, @Nullable Plan fallback, double passes) {
  /** The same, for this many iterations after warm-up. */
  public Choice withDraws(int draws) {
    return new Choice(plan.withDraws(draws), reason, warnings, fallback, passes);
  }

  public void write(ByteWriter out) {
    plan.write(out);
    out.text(reason)
        .list(warnings, out::text)
        .optional(fallback, each -> each.write(out))
        .real(passes);
  }

  public static Choice read(ByteReader in) {
    return new Choice(
        Plan.read(in), in.text(), in.list(in::text), in.optional(() -> Plan.read(in)), in.real());
  }
}
