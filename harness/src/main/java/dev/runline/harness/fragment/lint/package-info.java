/** Finds the directives of a test that can never fire, without running it. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.fragment.lint;

import org.jspecify.annotations.NullMarked;
