/**
 * Running build commands in parallel, timing them, and reusing what they made while nothing that it came from has
 * changed. Internal: no part of the API.
 */
@NullMarked
package dev.runline.harness.program.build;

import org.jspecify.annotations.NullMarked;
