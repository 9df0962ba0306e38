/**
 * Internal: the command line. Its commands, options and exit codes are offered; these classes are
 * not.
 */
package io.puck.spark.cli;
