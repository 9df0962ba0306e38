/** Internal: the metric as a change of coordinates, and points of phase space in them. */
package io.puck.sampler.metric;
