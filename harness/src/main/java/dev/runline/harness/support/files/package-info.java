/** Files that are written whole or not at all, and folders that are removed safely. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.support.files;

import org.jspecify.annotations.NullMarked;
