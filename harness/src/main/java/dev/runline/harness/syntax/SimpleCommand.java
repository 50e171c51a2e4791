package dev.runline.harness.syntax;

import java.util.List;

/** One stage of a pipeline. It has at least one word. */
public record SimpleCommand(List<Word> words, List<Redirect> redirects) {}
