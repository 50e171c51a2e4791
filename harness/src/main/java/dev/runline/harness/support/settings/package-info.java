/**
 * Reads TOML settings, with errors that give the line and suggest the key that was meant. Internal: no part of the
 * API.
 */
@NullMarked
package dev.runline.harness.support.settings;

import org.jspecify.annotations.NullMarked;
