/** The targets of {@code bench/fuzz}, and the rule that they are held to. */
package io.puck.bench.fuzz;
