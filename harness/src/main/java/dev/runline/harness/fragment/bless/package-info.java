/** Writes a test's checks from what its tools print today. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.fragment.bless;

import org.jspecify.annotations.NullMarked;
