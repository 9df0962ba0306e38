package io.puck.spark.loss;

import java.util.Map;

/**
 * How a scenario went.
 *
 * @param atKill null if no executor was killed
 * @param expected the figures of an undisturbed run
 * @param failure the stack trace of what Puck threw; else null
 */
record Outcome(
    Traffic atKill,
    Traffic atEnd,
    Map<String, Double> expected,
    Map<String, Double> actual,
    String failure) {}
