/** The commands for RUN-line tests. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.check;

import org.jspecify.annotations.NullMarked;
