/**
 * Internal. The one table of Stan's built-in functions, which the type checker, the code generator,
 * the gradient tests and the coverage page all read.
 */
package io.puck.stan.library;
