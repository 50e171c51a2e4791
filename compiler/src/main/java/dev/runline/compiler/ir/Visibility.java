package dev.runline.compiler.ir;

/** Whether other shared objects can name a global. */
public enum Visibility {
    DEFAULT,
    HIDDEN,
    PROTECTED
}
