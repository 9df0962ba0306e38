/** Internal: the effects of one group term, and their covariance. */
package io.puck.regression.effects;
