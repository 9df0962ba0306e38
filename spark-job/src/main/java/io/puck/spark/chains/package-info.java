/** Internal: runs chains in rounds, as Spark tasks or in lockstep, with their checkpoints. */
package io.puck.spark.chains;
