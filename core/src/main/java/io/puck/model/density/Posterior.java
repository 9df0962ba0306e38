package io.puck.model.density;

import java.io.Serializable;

/**
 * A model and its data, ready to ship to the chains.
 *
 * @param data is large, is broadcast, and consists of plain classes that any serializer can handle;
 *     or else stands for shards that stay where they are
 * @param recipe is small and travels with each task
 */
public record Posterior<D>(D data, Recipe<D> recipe) {
  /** Makes a chain's own target over the shared data. */
  @FunctionalInterface
  public interface Recipe<D> extends Serializable {
    Target bind(D data);
  }

  public Target newTarget() {
    return recipe.bind(data);
  }
}
