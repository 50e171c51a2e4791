/** {@code runline reduce}. Internal. */
@NullMarked
package dev.runline.cli.reduce;

import org.jspecify.annotations.NullMarked;
