package io.puck.sampler.metric;

import io.puck.math.ByteReader;
import io.puck.math.ByteWriter;
import io.puck.math.Vectors;
import java.util.stream.Stream;

/** A point of phase space in whitened coordinates, with what the model gave there. */
public final class PhasePoint {

  public final double[] position;
  public final double[] momentum;

  /** The gradient of the log density. */
  public final double[] gradient;

  public final double[] modelPosition;
  public final double[] modelGradient;
  public double logDensity;

  public PhasePoint(int dimension) {
    position = new double[dimension];
    momentum = new double[dimension];
    gradient = new double[dimension];
    modelPosition = new double[dimension];
    modelGradient = new double[dimension];
  }

  public void copyFrom(PhasePoint other) {
    Vectors.copy(other.position, position);
    Vectors.copy(other.momentum, momentum);
    Vectors.copy(other.gradient, gradient);
    Vectors.copy(other.modelPosition, modelPosition);
    Vectors.copy(other.modelGradient, modelGradient);
    logDensity = other.logDensity;
  }

  public void reverse() {
    Vectors.scale(momentum, -1);
  }

  /** The Hamiltonian. Anything undefined counts as infinite, and so is never accepted. */
  public double energy() {
    double energy = 0.5 * Vectors.dot(momentum, momentum) - logDensity;
    return Double.isFinite(energy) ? energy : Double.POSITIVE_INFINITY;
  }

  public void write(ByteWriter out) {
    out.vector(position)
        .vector(momentum)
        .vector(gradient)
        .vector(modelPosition)
        .vector(modelGradient)
        .real(logDensity);
  }

  public void restore(ByteReader in) {
    Stream.of(position, momentum, gradient, modelPosition, modelGradient).forEachOrdered(in::fill);
    logDensity = in.real();
  }
}
