/** Internal: response distributions, evaluated a block of rows at a time. */
package io.puck.regression.family;
