/** Internal: a regression's parameters: their names, default priors and places in the position. */
package io.puck.regression.unknowns;
