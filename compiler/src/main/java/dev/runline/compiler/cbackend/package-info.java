/**
 * Internal. The C back end: {@link dev.runline.compiler.cbackend.ModuleWriter} turns a module for x86-64 into GNU C.
 *
 * <p>An instruction that gives poison has no effect in the IR until its result is used, and the optimizer runs such
 * instructions ahead of their guards. So each becomes C that is defined for all operands. Only what is undefined in the
 * IR at once, such as a division by zero, may be undefined in the C.
 */
@NullMarked
package dev.runline.compiler.cbackend;

import org.jspecify.annotations.NullMarked;
