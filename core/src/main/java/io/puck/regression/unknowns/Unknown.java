package io.puck.regression.unknowns;

import io.puck.model.density.Constraint;
import io.puck.regression.prior.Prior;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/**
 * One parameter of a regression: its prior, and the coordinate that the sampler moves it by.
 *
 * @param statement its prior as the run prints it; empty if another's covers it
 * @param constraint null if an earlier unknown's takes this one in
 * @param scale a change in it that would matter
 */
public record Unknown(
    String name, Prior prior, String statement, @Nullable Constraint constraint, double scale)
    implements Serializable {}
