/** Finding the programs below a path, whichever kind of file describes them. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.program.discovery;

import org.jspecify.annotations.NullMarked;
