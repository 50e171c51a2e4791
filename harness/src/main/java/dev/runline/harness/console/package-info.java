/** A run as it is shown on the terminal, in lit's words. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.console;

import org.jspecify.annotations.NullMarked;
