/** Runs RUN-line tests as JUnit 5 dynamic tests. Part of the API. */
@NullMarked
package dev.runline.harness.junit;

import org.jspecify.annotations.NullMarked;
