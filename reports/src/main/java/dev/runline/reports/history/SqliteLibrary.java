package dev.runline.reports.history;

import dev.runline.harness.support.files.Cache;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Map;
import org.sqlite.SQLiteJDBCLoader;
import org.sqlite.util.LibraryLoaderUtil;

/**
 * Keeps SQLite's native library in runline's cache. Left to itself the driver unpacks it into /tmp at every start, which
 * fails where that is full or mounted noexec, and leaves a copy behind at every crash.
 */
final class SqliteLibrary {
    private static final String PROPERTY = "org.sqlite.lib.path";

    private SqliteLibrary() {}

    static synchronized void unpack() {
        if (System.getProperty(PROPERTY) != null) {
            return;
        }
        String platform = LibraryLoaderUtil.getNativeLibResourcePath();
        String name = LibraryLoaderUtil.getNativeLibName();
        try (InputStream library = SQLiteJDBCLoader.class.getResourceAsStream(platform + "/" + name)) {
            if (library == null) {
                throw new NoSuchFileException(platform);
            }
            Path folder = Cache.executables(
                    "sqlite-" + SQLiteJDBCLoader.getVersion() + platform.replace('/', '-'),
                    Map.of(name, library.readAllBytes()));
            System.setProperty(PROPERTY, folder.toString());
        } catch (IOException e) {
            throw BadInputException.in(Cache.root(), "unpack SQLite", e);
        }
    }
}
