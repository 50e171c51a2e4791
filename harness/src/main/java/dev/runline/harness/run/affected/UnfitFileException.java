package dev.runline.harness.run.affected;

import java.io.IOException;

/** A file whose functions cannot be compared. The message is a clause about "it". */
final class UnfitFileException extends IOException {
    private static final long serialVersionUID = 1L;

    UnfitFileException(String message) {
        super(message);
    }
}
