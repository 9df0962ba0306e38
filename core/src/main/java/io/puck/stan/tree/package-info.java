/** Internal. A checked program: every name is resolved, and every expression has its type. */
package io.puck.stan.tree;
