/** The runs of every machine, in one SQLite file. Internal: no part of the API. */
@NullMarked
package dev.runline.reports.history;

import org.jspecify.annotations.NullMarked;
