/** Running only the tests that a change can affect. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.run.affected;

import org.jspecify.annotations.NullMarked;
