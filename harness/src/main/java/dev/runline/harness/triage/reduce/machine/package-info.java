/** An interpreter of IR that notices undefined behaviour and records the state in which code runs. Internal. */
@NullMarked
package dev.runline.harness.triage.reduce.machine;

import org.jspecify.annotations.NullMarked;
