/**
 * Offered: {@link io.puck.spark.Puck} to describe and run a fit, and its result. See docs/api.md.
 */
package io.puck.spark;
