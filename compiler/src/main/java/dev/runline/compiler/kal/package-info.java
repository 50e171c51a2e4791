/** The kal command, which compiles and runs the Kaleidoscope language. Internal: no part of the API. */
@NullMarked
package dev.runline.compiler.kal;

import org.jspecify.annotations.NullMarked;
