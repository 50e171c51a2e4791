/** Cutting a pipeline of opt down to the passes at fault. Internal. */
@NullMarked
package dev.runline.harness.triage.reduce.passes;

import org.jspecify.annotations.NullMarked;
