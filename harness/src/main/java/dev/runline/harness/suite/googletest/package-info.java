/** The cases of GoogleTest executables, as lit's GoogleTest format runs them. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.suite.googletest;

import org.jspecify.annotations.NullMarked;
