/** Tables, and the formats that they are written in. Internal: no part of the API. */
@NullMarked
package dev.runline.reports.table;

import org.jspecify.annotations.NullMarked;
