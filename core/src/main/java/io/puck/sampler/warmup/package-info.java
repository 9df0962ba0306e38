/** Internal: the adaptation of step size and metric. */
package io.puck.sampler.warmup;
