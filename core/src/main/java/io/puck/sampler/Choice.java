package io.puck.sampler;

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
    Plan plan, String reason, List<String> warnings, @Nullable Plan fallback, double passes) {}
