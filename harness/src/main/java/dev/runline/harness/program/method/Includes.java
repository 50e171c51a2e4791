package dev.runline.harness.program.method;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.runline.harness.program.model.Program;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The files of a program that a compiler may read, for one that cannot be asked. Too many only cost a rebuild. */
final class Includes {
    private static final Pattern INCLUDE = Pattern.compile("#\\s*(?:include\\w*|embed)\\s*[\"<]([ !#-=?-~]+)[\">]");
    private static final Pattern SEARCH_FLAG = Pattern.compile("(?s)-(?:I|isystem|iquote)(.*)");

    private Includes() {}

    /** The sources, what lies beside them, and all that they include. The commands run in {@code folder}. */
    static Set<Path> of(List<Program.Source> sources, List<List<String>> commands, Path folder) throws IOException {
        List<Path> searched = searchPath(commands.stream().flatMap(List::stream).toList(), folder);
        var found = new TreeSet<Path>();
        var pending =
                new ArrayDeque<>(sources.stream().map(Program.Source::file).toList());
        for (Path file = pending.poll(); file != null; file = pending.poll()) {
            if (Files.isRegularFile(file) && found.add(file.toRealPath())) {
                for (Matcher each = INCLUDE.matcher(Files.readString(file, ISO_8859_1)); each.find(); ) {
                    pending.add(file.resolveSibling(each.group(1)));
                    for (Path place : searched) {
                        pending.add(place.resolve(each.group(1)));
                    }
                }
            }
        }
        // A macro may name a header.
        for (Program.Source source : sources) {
            try (Stream<Path> beside = Files.list(source.file().resolveSibling(""))) {
                beside.filter(Files::isRegularFile).forEach(found::add);
            }
        }
        return found;
    }

    private static List<Path> searchPath(List<String> words, Path folder) {
        var folders = new ArrayList<Path>();
        for (int i = 0; i < words.size(); i++) {
            Matcher flag = SEARCH_FLAG.matcher(words.get(i));
            if (flag.matches()) {
                boolean apart = flag.group(1).isEmpty() && i + 1 < words.size();
                folders.add(folder.resolve(apart ? words.get(i + 1) : flag.group(1)));
            }
        }
        return folders;
    }
}
