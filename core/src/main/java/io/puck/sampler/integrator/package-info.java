/** Internal: reversible, volume-preserving steps of Hamiltonian dynamics. */
package io.puck.sampler.integrator;
