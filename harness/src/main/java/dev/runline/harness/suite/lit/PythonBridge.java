package dev.runline.harness.suite.lit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.runline.harness.fragment.Overrides;
import dev.runline.harness.process.Cancellation;
import dev.runline.harness.process.RunlineInvocation;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.support.json.Json;
import dev.runline.harness.support.json.JsonNode;
import dev.runline.harness.support.json.JsonText;
import dev.runline.harness.support.text.BadInputException;
import dev.runline.harness.support.text.Utf8;
import java.io.BufferedReader;
import java.io.Closeable;
import java.io.EOFException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/** The Python process that reads a run's configurations: runline_bridge.py. */
final class PythonBridge implements AutoCloseable {
    private static final List<String> MODULES =
            List.of("runline_bridge", "runline_patches", "runline_worker", "runline_execute");

    private final Cancellation cancellation;
    private final Thread messages;
    private final Process process;
    private final BufferedReader answers;
    private final Map<String, Object> opening;
    private final Path firstSuite;

    PythonBridge(LitOptions options, Workspace workspace, Path suite) {
        firstSuite = suite;
        RunlineInvocation invocation = workspace.invocation();
        cancellation = invocation.cancellation();
        var lit = LitInstallation.find(options.location(), suite, invocation);
        if (lit.python().isEmpty()) {
            throw BadInputException.in(suite, "lit's configuration files need Python 3, which is not on PATH");
        }
        try {
            var words = new ArrayList<>(List.of(lit.python().get(), "-c"));
            words.addAll(program());
            Optional<Process> early = EarlyPython.take(words);
            process = early.isPresent() ? early.get() : start(words, invocation);
        } catch (IOException e) {
            throw BadInputException.in(suite, "start " + lit.python().get(), e);
        }
        messages = new Thread(() -> {
            try (InputStream printed = process.getErrorStream()) {
                printed.transferTo(invocation.err().out());
            } catch (IOException nobodyReads) {
                // Python's messages then go nowhere, as any others would.
            }
        });
        messages.setDaemon(true);
        messages.start();
        answers = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8));
        opening = Json.of(
                "features",
                options.features(),
                "no_execute",
                workspace.overrides().has(Overrides.Switch.NO_EXECUTE),
                "wanted",
                lit.named() ? lit.places() : List.of(),
                "fallbacks",
                lit.places(),
                "path",
                workspace.extraPath(),
                "level",
                workspace.diagnostics().level().name().toLowerCase(Locale.ROOT),
                "debug",
                options.debug(),
                "retries",
                workspace.overrides().retries(),
                "params",
                options.params(),
                "prefix",
                options.configPrefix());
    }

    private static Process start(List<String> words, RunlineInvocation invocation) throws IOException {
        var builder = new ProcessBuilder(words).directory(invocation.directory().toFile());
        builder.environment()
                .keySet()
                .retainAll(invocation.environment().variables().keySet());
        invocation
                .environment()
                .get("LC_ALL")
                .ifPresent(locale -> builder.environment().put("LC_ALL", locale));
        return builder.start();
    }

    /** The text of loader.py, and its arguments. */
    private static List<String> program() throws IOException {
        // A search for a resource would open the JDK's modules and every jar before ours.
        CodeSource code = PythonBridge.class.getProtectionDomain().getCodeSource();
        var home = new File(code == null ? "" : code.getLocation().getPath());
        try (ZipFile jar = home.isFile() ? new ZipFile(home) : null) {
            var words = new ArrayList<>(List.of(source("loader", jar)));
            for (String module : MODULES) {
                words.addAll(List.of(module, source(module, jar)));
            }
            return words;
        }
    }

    private static String source(String module, @Nullable ZipFile jar) throws IOException {
        String name = PythonBridge.class.getPackageName().replace('.', '/') + "/" + module + ".py";
        ZipEntry entry = jar == null ? null : jar.getEntry(name);
        try (InputStream text = jar != null && entry != null
                ? jar.getInputStream(entry)
                : requireNonNull(PythonBridge.class.getResourceAsStream(module + ".py"))) {
            return new String(text.readAllBytes(), UTF_8);
        }
    }

    /** Throws {@link BadInputException} if a configuration fails. */
    synchronized JsonNode ask(String question, Map<String, Object> details) {
        var request = new HashMap<>(details);
        request.put("ask", question);
        if (question.equals("suite") || question.equals("describe")) {
            request.putAll(opening);
        }
        JsonNode answer;
        Closeable watch = cancellation.onCancel(this::kill);
        try (watch) {
            process.getOutputStream().write(Utf8.encode(Json.compact(request) + "\n"));
            process.getOutputStream().flush();
            String line = answers.readLine();

            if (line == null) {
                throw new EOFException("Python ended");
            }
            answer = JsonText.parse(line);
        } catch (IOException e) {
            throw BadInputException.in(firstSuite, "evaluate lit's configuration", e);
        }
        if (answer.has("error")) {
            throw new BadInputException(answer.get("error").text());
        }
        return answer;
    }

    private void kill() {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
    }

    /** Python then runs the configurations' exit handlers and ends. */
    @Override
    public void close() {
        try {
            process.getOutputStream().close();
            if (!process.waitFor(5, TimeUnit.SECONDS)) {
                process.destroyForcibly();
            }
            messages.join(1000);
        } catch (IOException | InterruptedException e) {
            process.destroyForcibly();
        }
    }
}
