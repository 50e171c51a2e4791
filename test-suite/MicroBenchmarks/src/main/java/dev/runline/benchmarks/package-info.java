/** JMH benchmarks, one idea each. Internal: no part of the API. */
@NullMarked
package dev.runline.benchmarks;

import org.jspecify.annotations.NullMarked;
