/** The commands that read and write the history. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.history;

import org.jspecify.annotations.NullMarked;
