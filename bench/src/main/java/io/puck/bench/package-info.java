/** Internal: benchmarks and long checks. */
package io.puck.bench;
