/**
 * A log density as straight-line arithmetic. A {@link io.puck.stan.trace.Trace} of one evaluation
 * is simplified, and scheduled into loops over blocks of rows, which a {@link
 * io.puck.stan.trace.Replay} runs at other points.
 */
package io.puck.stan.trace;
