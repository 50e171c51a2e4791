/**
 * Evaluates the CMakeLists.txt files of llvm-test-suite, with its own functions built in. Internal: no part of the
 * API.
 */
@NullMarked
package dev.runline.harness.program.cmake;

import org.jspecify.annotations.NullMarked;
