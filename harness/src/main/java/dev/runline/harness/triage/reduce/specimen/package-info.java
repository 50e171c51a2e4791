/** A function with its input that runs by itself, cut out of a program, and the edits that shrink it. Internal. */
@NullMarked
package dev.runline.harness.triage.reduce.specimen;

import org.jspecify.annotations.NullMarked;
