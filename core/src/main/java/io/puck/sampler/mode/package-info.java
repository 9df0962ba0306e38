/** Internal: the search for modes, and how well a normal matches the posterior at one. */
package io.puck.sampler.mode;
