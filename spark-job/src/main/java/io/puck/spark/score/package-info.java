/** Internal: what is done with a fit and some rows, on the executors. */
package io.puck.spark.score;
