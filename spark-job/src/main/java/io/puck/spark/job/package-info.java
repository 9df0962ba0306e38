/** Internal: one fit, from its source through the chains to its run folder. */
package io.puck.spark.job;
