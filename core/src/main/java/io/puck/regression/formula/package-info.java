/** Internal: the formula language, with R's meaning. */
package io.puck.regression.formula;
