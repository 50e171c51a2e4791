package dev.runline.compiler.toolchain;

/** The embedded toolchain cannot be used. The message gives the place, the cause and the cure. */
public final class ToolchainException extends RuntimeException {
    public ToolchainException(String message) {
        super(message);
    }

    public ToolchainException(String message, Throwable cause) {
        super(message, cause);
    }
}
