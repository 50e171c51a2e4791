package dev.runline.harness.support.files;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;

/** The folders that runline writes to. Each is marked, so that no later run searches it for tests or data. */
public final class OutputFolders {
    /** The default of {@code --out}. */
    public static final String USUAL = "runline-out";

    /** In each suite's output root. */
    public static final String TIMES = ".lit_test_times.txt";

    /** Beside it: what each passing test depends on. */
    public static final String INPUTS = ".runline-affected";

    /** And the folder with what build steps wrote. */
    public static final String STEPS = ".runline-steps";

    public static final String MARK = ".runline-out";

    private OutputFolders() {}

    /** Makes the folder. One that already holds something is left unmarked, since it may hold tests too. */
    public static void create(Path folder) throws IOException {
        if (FileTrees.names(Files.createDirectories(folder)).isEmpty()) {
            Files.write(folder.resolve(MARK), new byte[0]);
        }
    }

    public static boolean isOutput(Path folder) {
        return folder.endsWith(USUAL)
                || folder.endsWith("Output")
                || new File(folder.toFile(), MARK).exists()
                || isUnmarkedWork(folder);
    }

    /** The first release marked nothing, but left each suite's times in its work folder. */
    private static boolean isUnmarkedWork(Path folder) {
        String name = String.valueOf(folder.getFileName());
        if (!name.equals("work") && !name.startsWith("work-")) {
            return false;
        }
        for (File suite : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
            if (new File(suite, "programs/" + TIMES).exists()) {
                return true;
            }
        }
        return false;
    }
}
