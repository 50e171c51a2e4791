/** LLVM's IR as text, so that it can be edited whatever version the tested tools have. Internal. */
@NullMarked
package dev.runline.harness.triage.reduce.ir;

import org.jspecify.annotations.NullMarked;
