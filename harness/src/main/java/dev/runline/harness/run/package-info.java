/** A plan of tests, the executors that carry it out, and the events that they send. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.run;

import org.jspecify.annotations.NullMarked;
