/**
 * The program and methods tables of runline.toml, and what the command line adds to them. Internal: no part of the
 * API.
 */
@NullMarked
package dev.runline.harness.program.settings;

import org.jspecify.annotations.NullMarked;
