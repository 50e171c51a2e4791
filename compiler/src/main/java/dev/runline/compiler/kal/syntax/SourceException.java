package dev.runline.compiler.kal.syntax;

/** A mistake in a program. The message is complete: the place, the problem, the line and a caret. */
public final class SourceException extends Exception {
    public SourceException(Place place, String problem) {
        super(place + ": " + problem + "\n" + place.excerpt(), null, false, false);
    }
}
