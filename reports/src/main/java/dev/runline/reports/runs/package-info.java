/** A whole run of one machine at one commit, and what its metrics mean. Internal: no part of the API. */
@NullMarked
package dev.runline.reports.runs;

import org.jspecify.annotations.NullMarked;
