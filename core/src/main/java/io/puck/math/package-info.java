/** Internal: vector kernels, special functions, random streams and dense algebra. */
package io.puck.math;
