package dev.runline.compiler.tools;

import dev.runline.compiler.llvm.Descriptors;
import dev.runline.compiler.llvm.Llvm;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs commands one after another, as a pooled worker does. Each line of the request file has, between tabs, the files
 * for descriptors 0, 1 and 2, the tool and its arguments. Each line of the reply has the status, whether the process is
 * reusable, whether it started a child, and the pages of writable memory that it has mapped.
 */
final class TestWorker {
    private TestWorker() {}

    public static void main(String[] files) throws IOException {
        Llvm.load();
        try (BufferedReader requests = Files.newBufferedReader(Path.of(files[0]));
                Writer replies = Files.newBufferedWriter(Path.of(files[1]))) {
            for (String line = requests.readLine(); line != null; line = requests.readLine()) {
                List<String> fields = List.of(line.split("\t", -1));
                for (int descriptor = 0; descriptor < 3; descriptor++) {
                    Descriptors.redirect(descriptor, fields.get(descriptor));
                }
                EmbeddedTool tool = EmbeddedTools.named(fields.get(3)).orElseThrow();
                String faults = pageFaultsOfChildren();
                int status = tool.run(fields.subList(4, fields.size()));
                boolean spawned = !faults.equals(pageFaultsOfChildren());
                replies.write(status + " " + tool.reusable() + " " + spawned + " " + dataPages() + "\n");
                replies.flush();
            }
        }
    }

    /** Not the resident pages, which the kernel drops and adds as the machine's load changes. */
    private static String dataPages() throws IOException {
        return Files.readString(Path.of("/proc/self/statm")).split(" ", -1)[5];
    }

    private static String pageFaultsOfChildren() throws IOException {
        return Files.readString(Path.of("/proc/self/stat")).split(" ", -1)[10];
    }
}
