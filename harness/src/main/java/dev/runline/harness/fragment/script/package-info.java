/**
 * The directives in a test file, their conditions, and the substitutions made in its RUN lines. Internal: no part of
 * the API.
 */
@NullMarked
package dev.runline.harness.fragment.script;

import org.jspecify.annotations.NullMarked;
