/** Timing two builds in pairs until the difference is decided, for bench and the nightly. Internal: no part of the API. */
@NullMarked
package dev.runline.reports.paired;

import org.jspecify.annotations.NullMarked;
