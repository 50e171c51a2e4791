/** What a suite and a test are, and what each kind of suite has to provide. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.suite;

import org.jspecify.annotations.NullMarked;
