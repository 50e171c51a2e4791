/** From a failing test or program to the kind of its fault, and so to the reducer for it. Internal. */
@NullMarked
package dev.runline.harness.triage.reduce;

import org.jspecify.annotations.NullMarked;
