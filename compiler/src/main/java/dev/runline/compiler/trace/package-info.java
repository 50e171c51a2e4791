/** What the passes of the running command count and log. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.trace;

import org.jspecify.annotations.NullMarked;
