package dev.runline.harness.support.text;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.nio.file.Path;

/** How messages name a file and what went wrong with it. */
public final class Places {
    private Places() {}

    /** Relative to the working folder if below it, so that a message is short and an editor can follow it. */
    public static String show(Path file) {
        Path here = Path.of("").toAbsolutePath();
        return file.startsWith(here) && !file.equals(here)
                ? here.relativize(file).toString()
                : file.toString();
    }

    /** The system's words for a failure, which Java leaves out for the commonest ones. */
    public static String reason(IOException failure) {
        if (failure instanceof FileSystemException e && e.getReason() != null) {
            return e.getReason();
        } else if (failure instanceof NoSuchFileException) {
            return "No such file or directory";
        } else if (failure instanceof AccessDeniedException) {
            return "Permission denied";
        } else if (failure instanceof FileAlreadyExistsException) {
            return "File exists";
        } else if (failure instanceof NotDirectoryException) {
            return "Not a directory";
        } else if (failure instanceof DirectoryNotEmptyException) {
            return "Directory not empty";
        }
        return failure.getMessage() != null ? failure.getMessage() : failure.toString();
    }

    /** The file, where the failure names one, and the reason. */
    public static String describe(IOException failure) {
        return failure instanceof FileSystemException e && e.getFile() != null
                ? e.getFile() + ": " + reason(e)
                : reason(failure);
    }
}
