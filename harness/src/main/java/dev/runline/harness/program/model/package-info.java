/** What a whole program is: its sources, how it is run, and what it must print. Internal: no part of the API. */
@NullMarked
package dev.runline.harness.program.model;

import org.jspecify.annotations.NullMarked;
