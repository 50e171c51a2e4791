/** Reads the Makefiles of the older llvm-test, for their variables. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.program.make;

import org.jspecify.annotations.NullMarked;
