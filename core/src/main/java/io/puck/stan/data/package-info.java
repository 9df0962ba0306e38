/** Internal. The values that a Stan program reads: from Stan's JSON, and from a table's columns. */
package io.puck.stan.data;
