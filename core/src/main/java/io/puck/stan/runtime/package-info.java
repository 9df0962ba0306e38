/**
 * Internal. What generated code runs on: values, the gradient's tape, and the built-in routines.
 */
package io.puck.stan.runtime;
