/** Flags that several commands share, and the running of a plan that they describe. Internal: no part of the API. */
@NullMarked
package dev.runline.cli.options;

import org.jspecify.annotations.NullMarked;
