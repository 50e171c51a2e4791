/** {@code runline bench}. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.bench;

import org.jspecify.annotations.NullMarked;
