package dev.runline.harness.fragment.script;

import static java.util.Objects.requireNonNull;

import dev.runline.harness.support.text.ShellQuoting;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The substitutions that name a test's own files. Each result is one shell word, whatever the path holds.
 *
 * @param temporary what {@code %t} stands for
 */
public record TestPaths(Path source, Path temporary, LitRelease release) {
    private static final List<String> FIXED = List.of(
            "%{pathsep}",
            "%basename_t", "%{s:basename}", "%{t:stem}", "%{fs-src-root}", "%{fs-tmp-root}", "%{fs-sep}", "%/et");
    private static final List<String> NAMES = names("s", "S", "p", "t");
    private static final List<String> WITH_PERCENT_T = names("s", "S", "p", "t", "T");

    public TestPaths(Path source, Path temporary) {
        this(source, temporary, LitRelease.LATEST);
    }

    private static List<String> names(String... letters) {
        var names = new ArrayList<>(FIXED);
        for (String letter : letters) {
            for (String form : List.of("%@", "%/@", "%:@", "%{@:real}", "%{/@:real}", "%{/@:regex_replacement}")) {
                names.add(form.replace("@", letter));
            }
        }
        return names;
    }

    public static List<String> all() {
        return all(LitRelease.LATEST);
    }

    public static List<String> all(LitRelease release) {
        return Collections.unmodifiableList(release.hasPercentT() ? WITH_PERCENT_T : NAMES);
    }

    /** Leaves each path {@linkplain ShellQuoting#protect protected}. */
    String apply(String line, boolean whole) {
        int at = line.indexOf('%');
        if (at < 0) {
            return line;
        }
        var out = new StringBuilder(line.length() + 128);
        int done = 0;
        for (; at >= 0; at = line.indexOf('%', at + 1)) {
            String name = nameAt(line, at);
            if (name != null) {
                out.append(line, done, at).append(ShellQuoting.protect(value(name), whole));
                done = at + name.length();
            }
        }
        return out.append(line, done, line.length()).toString();
    }

    private @Nullable String nameAt(String line, int at) {
        if (at + 1 < line.length() && "sSpt".indexOf(line.charAt(at + 1)) >= 0) {
            return line.substring(at, at + 2);
        }
        for (String name : all(release)) {
            if (line.startsWith(name, at)) {
                return name;
            }
        }
        return null;
    }

    private String value(String name) {
        return switch (name) {
            case "%{pathsep}" -> ":";
            case "%{fs-src-root}", "%{fs-tmp-root}", "%{fs-sep}" -> "/";
            case "%{s:basename}" -> String.valueOf(source.getFileName());
            case "%basename_t", "%{t:stem}" -> {
                String file = String.valueOf(temporary.getFileName());
                yield file.substring(0, file.length() - ".tmp".length());
            }
            case "%/et" -> temporary.toString();
            default -> path(name);
        };
    }

    private String path(String name) {
        int letter = 1;
        while ("{/:".indexOf(name.charAt(letter)) >= 0) {
            letter++;
        }
        Path path = switch (name.charAt(letter)) {
            case 's' -> source;
            case 't' -> temporary;
            case 'T' -> requireNonNull(temporary.getParent());
            default -> requireNonNull(source.getParent());
        };
        if (name.endsWith(":real}")) {
            try {
                return path.toFile().getCanonicalPath();
            } catch (IOException e) {
                throw new IllegalArgumentException("cannot resolve " + path + ": " + e.getMessage(), e);
            }
        } else if (name.endsWith(":regex_replacement}")) {
            return path.toString().replace("@", "\\@").replace("&", "\\&");
        }
        return name.startsWith("%:") ? path.toString().substring(1) : path.toString();
    }
}
