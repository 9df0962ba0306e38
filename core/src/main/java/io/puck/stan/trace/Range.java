package io.puck.stan.trace;

/** The bounds of a guard, which it allows. */
record Range(double low, double high) {}
