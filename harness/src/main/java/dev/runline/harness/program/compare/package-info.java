/** Comparing outputs, exactly or number by number. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.program.compare;

import org.jspecify.annotations.NullMarked;
