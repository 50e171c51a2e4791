/** What changed between two runs or over many, told apart from noise. Internal: no part of the API. */
@NullMarked
package dev.runline.reports.alarms;

import org.jspecify.annotations.NullMarked;
