/** Compares a program's output with its reference. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.program.compare;

import org.jspecify.annotations.NullMarked;
