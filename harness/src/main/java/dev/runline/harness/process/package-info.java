/**
 * Running commands as processes: spawned, forked from a server or hosted in a worker JVM, and ending them all.
 * Internal: no part of the API.
 */
@NullMarked
package dev.runline.harness.process;

import org.jspecify.annotations.NullMarked;
