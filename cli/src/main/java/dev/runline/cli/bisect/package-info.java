/** {@code runline bisect}, and the same for the nightly. Internal. */
@NullMarked
package dev.runline.cli.bisect;

import org.jspecify.annotations.NullMarked;
