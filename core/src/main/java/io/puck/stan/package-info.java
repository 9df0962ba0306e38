/**
 * Internal. Compiles a Stan program to JVM code, and offers it as a target. It knows no sampler.
 */
package io.puck.stan;
