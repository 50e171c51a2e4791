package dev.runline.harness.shell.syntax;

import java.util.List;

/** One stage of a pipeline. It has at least one word. */
public record SimpleCommand(List<Word> words, List<Redirect> redirects) {}
