/**
 * lit suites. Python evaluates their configuration files, and everything else happens here. Internal: no part of the
 * API.
 */
@NullMarked
package dev.runline.harness.suite.lit;

import org.jspecify.annotations.NullMarked;
