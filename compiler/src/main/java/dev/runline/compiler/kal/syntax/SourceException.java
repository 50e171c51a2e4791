package dev.runline.compiler.kal.syntax;

/** A mistake in a program. The message is complete: the place, the problem, the line and a caret. */
public final class SourceException extends Exception {
    public SourceException(Place place, String problem) {
        this(place, problem, "");
    }

    /** The notes come after the caret, each line of them after a line break. */
    public SourceException(Place place, String problem, String notes) {
        super(place + ": " + problem + "\n" + place.excerpt() + notes, null, false, false);
    }
}
