/** Sends a run to a server, and its summary by mail. Internal: no part of the API. */
@NullMarked
package dev.runline.reports.delivery;

import org.jspecify.annotations.NullMarked;
