/**
 * POSIX extended regular expressions over bytes, and substring search. A pattern is a string with one char a byte.
 * Internal: no part of the API.
 */
@NullMarked
package dev.runline.harness.filecheck.regex;

import org.jspecify.annotations.NullMarked;
