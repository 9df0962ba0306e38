/** Internal: tables as chunks of primitive columns, wherever the chunks are kept. */
package io.puck.table;
