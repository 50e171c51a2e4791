/** Shrinking a file without understanding it: as text, or by llvm-reduce or cvise. Internal. */
@NullMarked
package dev.runline.harness.triage.reduce.shrink;

import org.jspecify.annotations.NullMarked;
