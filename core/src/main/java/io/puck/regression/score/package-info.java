/** Predictions and log likelihoods of rows under the draws of a fitted regression. */
package io.puck.regression.score;
