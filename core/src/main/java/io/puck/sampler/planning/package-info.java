/** Internal: chooses and tunes the method, on the driver. */
package io.puck.sampler.planning;
