/**
 * The code that runs in other JVMs than the runner's: a warm worker, or a Java tool as an executable. Internal: no
 * part of the API.
 */
@NullMarked
package dev.runline.harness.process.worker;

import org.jspecify.annotations.NullMarked;
