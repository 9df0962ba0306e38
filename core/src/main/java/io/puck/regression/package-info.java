/** Internal: regression models, from a formula and a table to a density. */
package io.puck.regression;
