/** Internal: the design matrix, planned on the driver, computed by chunk and packed into blocks. */
package io.puck.regression.design;
