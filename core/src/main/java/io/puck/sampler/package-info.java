/** Internal: Markov chains, composed from a metric, an integrator, a transition and a warm-up. */
package io.puck.sampler;
