/**
 * Runs a test's command lines, in the built-in shell or under bash, and keeps their transcript. Internal: no part of
 * the API.
 */
@NullMarked
package dev.runline.harness.shell;

import org.jspecify.annotations.NullMarked;
