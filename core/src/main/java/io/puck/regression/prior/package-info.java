/** Internal: prior distributions, and the statements that give them to parameters. */
package io.puck.regression.prior;
