/** Internal: a plan, and one chain that follows it. */
package io.puck.sampler.chain;
