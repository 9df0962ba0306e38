/** Internal. The first stage: a Stan program's text becomes a syntax tree. */
package io.puck.stan.syntax;
