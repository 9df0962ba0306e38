/** Internal. The second stage: checks names and types, and expands the library's definitions. */
package io.puck.stan.check;
