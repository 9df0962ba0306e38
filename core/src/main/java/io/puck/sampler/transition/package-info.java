/** Internal: Markov transitions, which are built on any integrator. */
package io.puck.sampler.transition;
