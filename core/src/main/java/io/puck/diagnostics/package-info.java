/** Internal: convergence diagnostics and posterior summaries. */
package io.puck.diagnostics;
