/** Suites whose root is a {@code runline.toml}. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.suite.toml;

import org.jspecify.annotations.NullMarked;
