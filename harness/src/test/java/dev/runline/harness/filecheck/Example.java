package dev.runline.harness.filecheck;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** One command: the check file, the input and the options. */
record Example(String checks, String input, List<String> options) {
    ToolRun run(Path directory) throws IOException {
        return ToolRun.of(new FileCheck(), directory, input, Map.of(), prepare(directory));
    }

    ToolRun runPeer(Path directory) throws IOException, InterruptedException {
        return ToolRun.ofPeer("FileCheck", directory, input, Map.of(), prepare(directory));
    }

    private List<String> prepare(Path directory) throws IOException {
        Files.writeString(directory.resolve("c"), checks, ISO_8859_1);
        List<String> arguments = new ArrayList<>(List.of("c"));
        arguments.addAll(options);
        return arguments;
    }
}
