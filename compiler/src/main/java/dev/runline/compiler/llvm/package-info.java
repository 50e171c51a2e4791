/**
 * LLVM inside this process: with the insides of the pass API, the only package that touches JavaCPP or native memory.
 * One thread uses it at a time. Internal: no part of the API.
 */
@NullMarked
package dev.runline.compiler.llvm;

import org.jspecify.annotations.NullMarked;
