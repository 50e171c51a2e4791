/** Finds the fragments that paths stand for, and chooses and orders those to run. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.suite.discovery;

import org.jspecify.annotations.NullMarked;
