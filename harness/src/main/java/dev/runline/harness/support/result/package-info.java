/** What came of a test: its code, its failure and its sub-results. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.support.result;

import org.jspecify.annotations.NullMarked;
