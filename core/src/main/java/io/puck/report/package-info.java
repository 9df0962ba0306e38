/** Internal: summaries as tables for people and for programs. */
package io.puck.report;
