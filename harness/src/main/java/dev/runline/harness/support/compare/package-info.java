/** Compares two outputs, exactly or number by number. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.support.compare;

import org.jspecify.annotations.NullMarked;
