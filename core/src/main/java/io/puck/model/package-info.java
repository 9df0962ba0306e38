/** Offered: what a model written in Java implements and uses. See docs/api.md. */
package io.puck.model;
