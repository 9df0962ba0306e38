/** Internal: decides which files are a table, and opens them. */
package io.puck.spark.files;
