/** Text as users save it and as tools print it. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.support.text;

import org.jspecify.annotations.NullMarked;
