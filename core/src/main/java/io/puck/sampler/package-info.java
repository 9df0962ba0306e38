/**
 * Internal: a sampler is metric, integrator, transition and warm-up, composed. Each package uses
 * only those before it: metric, integrator, transition, options, warmup, mode, chain, planning.
 */
package io.puck.sampler;
