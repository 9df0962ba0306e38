package io.puck.sampler.planning;

import static java.util.Objects.requireNonNull;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.sampler.chain.Plan;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A plan, and how it was arrived at.
 *
 * @param fallback for a split that was picked automatically, what to run if it mixes poorly after
 *     all
 * @param passes over the data that choosing took, and any earlier attempts
 */
public record Choice(
    Plan plan,
    String reason,
    List<String> warnings,
    @Nullable Plan fallback,
    double passes,
    Allowance allowance) {
  Choice(Plan plan, String reason, List<String> warnings, @Nullable Plan fallback, double passes) {
    this(plan, reason, warnings, fallback, passes, Allowance.NONE);
  }

  public Choice with(Allowance other) {
    return new Choice(plan, reason, warnings, fallback, passes, other);
  }

  /** The iterations after warm-up as the user would count them, before a remedy multiplied them. */
  public int draws() {
    return plan.settings().draws() / allowance.thinning();
  }

  /** The same, for this many {@link #draws}. */
  public Choice withDraws(int draws) {
    long iterations = Math.min((long) draws * allowance.thinning(), Integer.MAX_VALUE / 2);
    return new Choice(
        plan.withDraws((int) iterations), reason, warnings, fallback, passes, allowance);
  }

  /** This, as what follows attempts that took these passes in all. */
  public Choice after(double spent, String why) {
    return new Choice(plan, why, warnings, fallback, spent + passes, allowance.after(spent));
  }

  /** The fallback, which must be there. */
  public Choice fallingBack() {
    return new Choice(requireNonNull(fallback), reason, warnings, null, 0, allowance);
  }

  public void write(ByteWriter out) {
    plan.write(out);
    out.text(reason)
        .list(warnings, out::text)
        .optional(fallback, each -> each.write(out))
        .real(passes);
    allowance.write(out);
  }

  public static Choice read(ByteReader in) {
    return new Choice(
        Plan.read(in),
        in.text(),
        in.list(in::text),
        in.optional(() -> Plan.read(in)),
        in.real(),
        Allowance.read(in));
  }
}
