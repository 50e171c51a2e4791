/**
 * FileCheck, as LLVM 22 has it. Strings here hold one char a byte, so that no encoding comes between pattern and
 * input. Internal: no part of the API.
 */
@NullMarked
package dev.runline.harness.filecheck;

import org.jspecify.annotations.NullMarked;
