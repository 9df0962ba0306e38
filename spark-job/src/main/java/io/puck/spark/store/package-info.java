/**
 * Internal: the run folder. Its format is offered, in docs/run-folder.md; these classes are not.
 */
package io.puck.spark.store;
