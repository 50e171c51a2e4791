/**
 * What every kind of suite has in common: its roots, its folders and the settings of the run. Internal: no part of the
 * API.
 */
@NullMarked
package dev.runline.harness.suite;

import org.jspecify.annotations.NullMarked;
