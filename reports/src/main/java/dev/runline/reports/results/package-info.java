/** Result files: lit's JSON, xUnit, time traces and DejaGNU's summary. Internal: no part of the API. */
@NullMarked
package dev.runline.reports.results;

import org.jspecify.annotations.NullMarked;
