/** Any tool's DejaGNU suite, run by the real {@code runtest}. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.suite.runtest;

import org.jspecify.annotations.NullMarked;
