/** Tests that are a file with RUN lines. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.fragment;

import org.jspecify.annotations.NullMarked;
