/** The commands that get a user started. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.setup;

import org.jspecify.annotations.NullMarked;
