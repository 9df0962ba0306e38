/** Internal: a model as the sampler sees it, which is a density on unconstrained space. */
package io.puck.model.density;
