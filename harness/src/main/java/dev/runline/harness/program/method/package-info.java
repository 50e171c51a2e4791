/**
 * The ways to build and run a program: gcc, llc, the JIT, the interpreter and users' own. Internal: no part of the
 * API.
 */
@NullMarked
package dev.runline.harness.program.method;

import org.jspecify.annotations.NullMarked;
