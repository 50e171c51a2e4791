package dev.runline.harness.suite.runtest;

import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * One .exp in one variation, and what it did when every file was refused.
 *
 * @param asks how often it asked for each file, in the order of the first times
 * @param questions those questions as {@link #question} spells them; any other is a part of the file that is running
 * @param own what it recorded before its first file, or in all if it has none
 * @param elapsed what a pass through it costs
 */
record Step(
        int number,
        Path exp,
        String variation,
        Shape shape,
        Map<String, Integer> asks,
        Set<String> questions,
        Optional<Excerpt> own,
        Duration elapsed) {
    enum Shape {
        /** The user's paths leave it out. */
        UNWANTED,
        /** It can only be run in one piece. */
        WHOLE,
        /** It asks for files, and records nothing after the first that is not theirs. */
        FILES,
        /** It asks for no files, and listing it has run it. */
        DONE
    }

    static Step of(int number, Worker.Message announced, Shape shape) {
        return new Step(
                number,
                Path.of(announced.second()),
                announced.first(),
                shape,
                Map.of(),
                Set.of(),
                Optional.empty(),
                Duration.ZERO);
    }

    static String question(Worker.Message ask) {
        return ask.first() + " " + ask.second();
    }

    /** Whether a worker on its way to a later step passes through this one, for the sake of what it defines. */
    boolean isPassedThrough() {
        return shape == Shape.FILES
                || (shape == Shape.DONE && own.filter(Excerpt::hasFindings).isEmpty());
    }
}
