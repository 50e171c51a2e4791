/**
 * POSIX extended regular expressions over bytes, and substring search. A pattern is a string with one char a byte.
 * Internal: no part of the API.
 */
@NullMarked
package dev.runline.harness.support.regex.posix;

import org.jspecify.annotations.NullMarked;
