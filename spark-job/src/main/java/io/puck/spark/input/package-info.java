/** Internal: reads files and DataFrames into chunks on the executors. */
package io.puck.spark.input;
