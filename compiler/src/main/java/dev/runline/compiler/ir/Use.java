package dev.runline.compiler.ir;

/** One place where a value is an operand: its user, and its number among that user's operands. */
public record Use(Value user, int index) {}
