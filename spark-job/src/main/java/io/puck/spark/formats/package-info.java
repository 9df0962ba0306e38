/** Internal: reads the rows of one file, in each format. */
package io.puck.spark.formats;
