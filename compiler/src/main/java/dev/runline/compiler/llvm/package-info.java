/**
 * LLVM inside this process: the only package that touches JavaCPP or native memory. One thread uses it at a time.
 * Internal: no part of the API.
 */
@NullMarked
package dev.runline.compiler.llvm;

import org.jspecify.annotations.NullMarked;
