/**
 * Internal: what every family offers a regression, and what links, formulas and additions make of
 * that.
 */
package io.puck.regression.likelihood;
