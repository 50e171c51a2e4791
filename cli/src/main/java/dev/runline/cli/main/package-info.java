/**
 * The entry point: chooses a command, reads its arguments and turns its trouble into a message. Internal: no part of
 * the API.
 */
@NullMarked
package dev.runline.cli.main;

import org.jspecify.annotations.NullMarked;
