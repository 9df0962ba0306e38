/** Offered: a regression as a stage of a Spark ML pipeline. */
package io.puck.spark.ml;
