/** Runs one RUN-line test. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.fragment;

import org.jspecify.annotations.NullMarked;
