/** Runs a command with Commons Exec, where the native parts are missing, and for the nightly's steps. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.process.portable;

import org.jspecify.annotations.NullMarked;
