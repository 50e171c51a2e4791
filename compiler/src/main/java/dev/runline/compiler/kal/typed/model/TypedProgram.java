package dev.runline.compiler.kal.typed.model;

import java.util.List;
import java.util.Map;

/**
 * A whole program that has passed the checker.
 *
 * @param classes those of which the program makes objects
 * @param overrides for each method that is called virtually, the routine that runs for each class of receiver
 */
public record TypedProgram(
        Routine main,
        Map<Routine, Node> bodies,
        List<Composite> classes,
        Map<Routine, Map<Composite, Routine>> overrides) {}
