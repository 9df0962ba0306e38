/** Internal: what the user asks of the sampler, and the settings that it comes to. */
package io.puck.sampler.options;
