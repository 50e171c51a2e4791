/**
 * Python's regular expressions and replacement templates, which lit's configurations and flags are written in.
 * Internal: no part of the API.
 */
@NullMarked
package dev.runline.harness.support.regex.python;

import org.jspecify.annotations.NullMarked;
