/**
 * The pass API: LLVM's IR as Java objects, and what a {@link dev.runline.compiler.ir.Pass} needs to work on it. This
 * is one of runline's three public packages. Misuse throws an unchecked exception and leaves the IR as it was. Every
 * list is a snapshot that later changes do not affect.
 */
@NullMarked
package dev.runline.compiler.ir;

import org.jspecify.annotations.NullMarked;
