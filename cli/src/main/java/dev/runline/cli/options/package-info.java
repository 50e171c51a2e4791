/** Flags that several commands share. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.options;

import org.jspecify.annotations.NullMarked;
