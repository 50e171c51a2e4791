/** Running one program by each method: building, judging and measuring. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.program.trial;

import org.jspecify.annotations.NullMarked;
