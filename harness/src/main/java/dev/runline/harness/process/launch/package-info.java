/** Starts a command by the quickest way that this machine allows. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.process.launch;

import org.jspecify.annotations.NullMarked;
