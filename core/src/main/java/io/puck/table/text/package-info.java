/** Internal: readers of tables that are saved as text, which are CSV and JSON. */
package io.puck.table.text;
