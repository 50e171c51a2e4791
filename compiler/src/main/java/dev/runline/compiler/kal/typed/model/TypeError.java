package dev.runline.compiler.kal.typed.model;

import dev.runline.compiler.kal.syntax.Place;

/** A mistake that the checker has found. It is unchecked because types are completed lazily, inside any question. */
public final class TypeError extends RuntimeException {
    private final Place place;

    public TypeError(Place place, String problem) {
        super(problem, null, false, false);
        this.place = place;
    }

    public Place place() {
        return place;
    }
}
