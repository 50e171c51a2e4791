package dev.runline.harness.process;

import dev.runline.harness.support.files.Cache;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** How to start a JVM that runs Java tools. */
public record Jvm(List<String> options, List<Path> classPath) {
    private static final int NATIVE_ACCESS_WARNS_FROM = 22;

    /** With the harness alone on its class path, so that a user's tool meets none of our libraries. */
    public static Jvm ofHarness() {
        CodeSource source = Jvm.class.getProtectionDomain().getCodeSource();
        try {
            return new Jvm(List.of(), List.of(Path.of(source.getLocation().toURI())));
        } catch (URISyntaxException e) {
            throw new IllegalStateException("cannot locate the harness at " + source.getLocation(), e);
        }
    }

    public Jvm with(List<String> moreOptions, List<Path> moreClassPath) {
        var allOptions = new ArrayList<>(options);
        allOptions.addAll(moreOptions);
        var allClassPath = new ArrayList<>(classPath);
        allClassPath.addAll(moreClassPath);
        return new Jvm(allOptions, allClassPath);
    }

    /** The words that run a main class. */
    public List<String> words(String mainClass) {
        var words = new ArrayList<>(List.of(
                System.getProperty("java.home") + "/bin/java",
                "-XX:TieredStopAtLevel=1",
                "-XX:-UsePerfData",
                // A native fault is then a plain abort: no report on the tool's stdout, no file in the test's folder.
                "-XX:+SuppressFatalErrorMessage",
                "-Xlog:disable",
                "-Xshare:auto",
                // Mapped where it was made, an archive of classes needs no patching.
                "-XX:+UnlockDiagnosticVMOptions",
                "-XX:ArchiveRelocationMode=0",
                "-Dfile.encoding=UTF-8",
                "-D" + Cache.PROPERTY + "=" + Cache.root(),
                "-D" + NativeParts.PROPERTY + "="
                        + NativeParts.folder().map(Path::toString).orElse("none")));
        // Only where it is needed, since it keeps the JVM from using its archived modules.
        if (Runtime.version().feature() >= NATIVE_ACCESS_WARNS_FROM) {
            words.add("--enable-native-access=ALL-UNNAMED");
        }
        if (!choosesCollector()) {
            words.add("-XX:+UseSerialGC");
        }
        words.addAll(options);
        var path = new StringJoiner(":");
        for (Path entry : classPath) {
            path.add(entry.toString());
        }
        words.addAll(List.of("-cp", path.toString(), mainClass));
        return words;
    }

    /** Java reads file names and arguments in the locale's encoding, which under cron is ASCII. */
    public static Environment inUtf8Locale(Environment environment) {
        return environment.with("LC_ALL", "C.UTF-8");
    }

    private boolean choosesCollector() {
        for (String option : options) {
            if (option.startsWith("-XX:+Use") && option.endsWith("GC")) {
                return true;
            }
        }
        return false;
    }
}
