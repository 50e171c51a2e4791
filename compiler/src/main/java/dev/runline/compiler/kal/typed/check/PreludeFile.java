package dev.runline.compiler.kal.typed.check;

import static java.util.Objects.requireNonNull;

import dev.runline.compiler.kal.syntax.Lines;
import dev.runline.compiler.kal.syntax.Place;
import dev.runline.compiler.kal.syntax.SourceException;
import dev.runline.compiler.kal.typed.syntax.Declaration;
import dev.runline.compiler.kal.typed.syntax.FileParser;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;

/** The operators and functions of the built-in types, which are written in the language itself. */
final class PreludeFile {
    private static final String FILE = "<prelude>";

    private PreludeFile() {}

    static List<Declaration> declarations() throws SourceException {
        try (InputStream text = requireNonNull(PreludeFile.class.getResourceAsStream("prelude.tkal"))) {
            return FileParser.parse(FILE, new Lines(text));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static boolean contains(Place place) {
        return place.file().equals(FILE);
    }
}
