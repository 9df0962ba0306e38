/**
 * Internal. The third stage: writes Java that gives a program's values and records its gradient.
 */
package io.puck.stan.generate;
