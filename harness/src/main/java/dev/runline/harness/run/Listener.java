package dev.runline.harness.run;

import java.io.IOException;

/**
 * Takes the events of a run. Listeners are called one at a time, in the order in which they were given. One that throws
 * stops the run and hears no more; the others still get the end.
 */
@FunctionalInterface
public interface Listener {
    void on(Event event) throws IOException;
}
