/** Reducing wrong code. Internal. */
@NullMarked
package dev.runline.harness.triage.reduce.miscompile;

import org.jspecify.annotations.NullMarked;
