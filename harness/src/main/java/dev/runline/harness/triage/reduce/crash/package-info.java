/** Reducing a crash or a hang of a tool. Internal. */
@NullMarked
package dev.runline.harness.triage.reduce.crash;

import org.jspecify.annotations.NullMarked;
