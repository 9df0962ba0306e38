/** Internal: the bases of penalised splines, as mgcv builds and scales them. */
package io.puck.regression.smooth;
