/** Runs passes written in Java among LLVM's own, and holds those that runline ships. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.passes;

import org.jspecify.annotations.NullMarked;
