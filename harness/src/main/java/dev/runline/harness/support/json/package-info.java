/** Reads and writes JSON without loading a library. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.support.json;

import org.jspecify.annotations.NullMarked;
