/** Runs to and from other tools' files: lit's, LNT's, JMH's and CSV. Internal: no part of the API. */
@NullMarked
package dev.runline.reports.exchange;

import org.jspecify.annotations.NullMarked;
