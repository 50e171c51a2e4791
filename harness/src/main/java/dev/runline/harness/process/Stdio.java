package dev.runline.harness.process;

/** A command's three standard streams. Two of them may be the same channel. */
public record Stdio(Channel in, Channel out, Channel err) {}
