/** Command lines as LLVM's tools read them, and FileCheck's options. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.filecheck.options;

import org.jspecify.annotations.NullMarked;
