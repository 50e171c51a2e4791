package dev.runline.harness.run.affected;

import dev.runline.harness.fragment.Recipe;
import dev.runline.harness.process.Access;
import dev.runline.harness.process.FileStatus;
import java.nio.IntBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Sorts a test's accesses into what it made for itself, which is dropped, and what it took from outside. */
final class Footprint {
    /** These give nothing, chance, or facts about the machine such as its number of processors. */
    private static final Pattern NO_INPUT = Pattern.compile("/dev/(null|zero|full|u?random|tty)"
            + "|/proc/(cpuinfo|meminfo|stat|filesystems|cgroups|version|sys/(kernel|vm|crypto)/.*)"
            + "|/sys/(devices/system/(cpu|node)|fs/cgroup|fs/selinux|kernel/mm)(/.*)?");

    /** A use of a file that the test did not make, with the status that it then had. */
    record Use(Input.Kind kind, String path, FileStatus status) {}

    final Set<Use> uses = new LinkedHashSet<>();

    /** The files that were run or loaded, each with the lists of its executed functions if those are known. */
    final Map<Use, List<IntBuffer>> loaded = new LinkedHashMap<>();

    /** What it tried to make, change or remove, each with the status that it had before. */
    final Map<String, FileStatus> written = new HashMap<>();

    /** The folders on the class paths of its hosted tools. */
    final Set<String> classFolders = new HashSet<>();

    private final String temporary;
    private final Set<String> made = new HashSet<>();

    /** What was there before the test tried to replace it. The log does not say whether that worked; a new status does. */
    private final Map<String, FileStatus> replaced = new HashMap<>();

    private @Nullable String gap;
    private boolean disturbed;
    private boolean hadBreakpoints;

    /** {@code temporary} is that of the {@link Recipe}, with no link in its folders. */
    Footprint(List<Access> accesses, String temporary) {
        this.temporary = temporary;
        accesses.forEach(this::add);
    }

    /** Why the test depends on more than this. */
    Optional<String> gap() {
        return Optional.ofNullable(gap);
    }

    /** Whether the test may have gone otherwise for being observed. */
    boolean isDisturbed() {
        return disturbed;
    }

    /** Whether the outcome must come from a run without the observer. A tool that reads its own code sees breakpoints. */
    boolean needsPlainRun(boolean failed) {
        return disturbed || (failed && hadBreakpoints);
    }

    /** Whether it is an ordinary file that the test did not write. */
    boolean isUntouchedFile(Use use) {
        return use.status().isFile() && !isSpecial(use.path(), use.status()) && !written.containsKey(use.path());
    }

    /** Removes the uses of a folder and of all in it, and returns them. A file that was run counts by its content. */
    List<Use> takeBelow(String folder) {
        var taken = new ArrayList<Use>();
        for (Set<Use> each : List.of(uses, loaded.keySet())) {
            for (Iterator<Use> rest = each.iterator(); rest.hasNext(); ) {
                Use use = rest.next();
                if (isBelow(folder, use.path())) {
                    taken.add(use);
                    rest.remove();
                }
            }
        }
        return taken;
    }

    /** For a folder that is empty at the start of each run: only what other tests have put there is an input. */
    void forgetEmptyFolder(String folder) {
        uses.removeIf(use -> isBelow(folder, use.path())
                && use.kind() != Input.Kind.NAMES
                && (!use.status().exists() || use.path().equals(folder)));
    }

    static boolean isBelow(String folder, String path) {
        return path.startsWith(folder) && (path.length() == folder.length() || path.charAt(folder.length()) == '/');
    }

    private void add(Access access) {
        String path = access.text();
        FileStatus status = access.status();
        hadBreakpoints |= access.kind() == Access.Kind.FUNCTIONS;
        switch (access.kind()) {
            case END -> {}
            case OUTSIDE -> gap = gap == null ? path : gap;
            case DISTURBED -> {
                gap = path;
                disturbed = true;
            }
            default -> {
                if (!isOwn(path, status)) {
                    addForeign(access, path, status);
                }
            }
        }
    }

    private boolean isOwn(String path, FileStatus status) {
        FileStatus before = replaced.get(path);
        if (before != null && !before.equals(status)) {
            made.add(path);
        }
        return path.startsWith(temporary) || made.contains(path);
    }

    private static boolean isSpecial(String path, FileStatus status) {
        return status.exists()
                && !status.isLink()
                && (path.startsWith("/proc/")
                        || path.startsWith("/sys/")
                        || path.equals("/proc")
                        || (!status.isFile() && !status.isFolder()));
    }

    private void addForeign(Access access, String path, FileStatus status) {
        if (isSpecial(path, status) && access.kind() != Access.Kind.LOOK) {
            if (gap == null && !NO_INPUT.matcher(path).matches()) {
                gap = "it uses " + path + ", which is no ordinary file";
            }
            return;
        }
        switch (access.kind()) {
            case READ -> use(status.isFile() ? Input.Kind.CONTENT : Input.Kind.STATUS, path, status);
            case LIST -> use(status.isFolder() ? Input.Kind.NAMES : Input.Kind.STATUS, path, status);
            case STAND_IN -> use(status.isFile() ? Input.Kind.HELPER : Input.Kind.STATUS, path, status);
            case LOAD, FUNCTIONS -> load(access, path, status);
            case CREATE -> {
                use(Input.Kind.STATUS, path, status);
                write(path, status, !status.exists());
            }
            case OVERWRITE -> write(path, status, !status.isFolder());
            case MODIFY -> {
                use(status.isFile() ? Input.Kind.CONTENT : Input.Kind.STATUS, path, status);
                write(path, status, !status.exists());
            }
            case REMOVE -> {
                use(status.isFolder() ? Input.Kind.NAMES : Input.Kind.TYPE, path, status);
                write(path, status, status.exists() && !status.isFolder());
            }
            default -> use(Input.Kind.STATUS, path, status);
        }
    }

    private void use(Input.Kind kind, String path, FileStatus status) {
        // The runner makes the folders above a test's scratch files, whether or not they were there.
        if (kind == Input.Kind.NAMES || !status.isFolder() || !temporary.startsWith(path + "/")) {
            uses.add(new Use(kind, path, status));
        }
    }

    private void load(Access access, String path, FileStatus status) {
        var file = new Use(Input.Kind.CONTENT, path, status);
        if (status.isFolder()) {
            classFolders.add(path);
        }
        if (!status.isFile()) {
            use(Input.Kind.STATUS, path, status);
            return;
        }
        List<IntBuffer> functions = loaded.computeIfAbsent(file, unused -> new ArrayList<>(2));
        if (access.kind() == Access.Kind.FUNCTIONS) {
            functions.add(access.functions());
        }
    }

    private void write(String path, FileStatus before, boolean replaces) {
        written.putIfAbsent(path, before);
        String folder = path.substring(0, Math.max(1, path.lastIndexOf('/')));
        if (!made.contains(folder)) {
            use(Input.Kind.STATUS, folder, FileStatus.of(folder));
        }
        if (replaces || before.isFolder()) {
            use(Input.Kind.OUTPUT, path, before);
        }
        if (replaces && before.exists()) {
            replaced.put(path, before);
        } else if (replaces) {
            made.add(path);
        }
    }
}
