/**
 * What fragments and whole programs share: tests, results, the scheduler and its stream of events. Internal: no part
 * of the API.
 */
@NullMarked
package dev.runline.harness.run;

import org.jspecify.annotations.NullMarked;
