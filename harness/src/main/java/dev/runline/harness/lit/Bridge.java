package dev.runline.harness.lit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import dev.runline.harness.process.Environment;
import dev.runline.harness.settings.JsonValues;
import dev.runline.harness.suite.Workspace;
import dev.runline.harness.text.BadInputException;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** The one Python process of a run, which runs bridge.py. */
final class Bridge implements AutoCloseable {
    /** Takes the working folder off the module path, where -c puts it, before anything is imported. */
    private static final String LOADER =
            "import sys; sys.path[:] = filter(None, sys.path); exec(compile(sys.argv.pop(), 'bridge.py', 'exec'))";

    private final JsonFactory json;
    private final Process process;
    private final BufferedReader answers;
    private final Map<String, Object> opening;
    private final Path firstSuite;

    Bridge(LitOptions options, Workspace workspace, Path suite) {
        firstSuite = suite;
        Environment environment = Environment.inherited();
        var lit = LitInstallation.find(options.location(), suite, environment);
        if (lit.python().isEmpty()) {
            throw BadInputException.in(suite, "lit's configuration files need Python 3, which is not on PATH");
        }
        try (InputStream script = requireNonNull(Bridge.class.getResourceAsStream("bridge.py"))) {
            var words = List.of(lit.python().get(), "-c", LOADER, new String(script.readAllBytes(), UTF_8));
            var builder = new ProcessBuilder(words).redirectError(ProcessBuilder.Redirect.INHERIT);
            builder.environment().remove("LC_ALL");
            environment.get("LC_ALL").ifPresent(locale -> builder.environment().put("LC_ALL", locale));
            process = builder.start();
        } catch (IOException e) {
            throw BadInputException.in(suite, "start " + lit.python().get(), e);
        }
        // Only now, so that Python and these classes load side by side.

        json = new JsonFactory();
        answers = new BufferedReader(new InputStreamReader(process.getInputStream(), UTF_8));
        opening = Map.of(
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

    /** Throws {@link BadInputException} if a configuration fails. */
    Answer ask(String question, Map<String, Object> details) {
        var request = new HashMap<>(details);
        request.put("ask", question);
        if (!question.equals("folder")) {
            request.putAll(opening);
        }
        Answer answer;
        try {
            var text = new ByteArrayOutputStream();
            try (JsonGenerator out = json.createGenerator(text)) {
                write(out, request);
            }
            text.write('\n');
            text.writeTo(process.getOutputStream());
            process.getOutputStream().flush();
            String line = answers.readLine();

            if (line == null) {
                throw new EOFException("Python ended");
            }
            try (JsonParser parser = json.createParser(line)) {
                parser.nextToken();
                answer = new Answer((Map<?, ?>) JsonValues.read(parser));
            }
        } catch (IOException e) {
            throw BadInputException.in(firstSuite, "evaluate lit's configuration", e);
        }
        if (!answer.text("error").isEmpty()) {
            throw new BadInputException(answer.text("error"));
        }
        return answer;
    }

    private static void write(JsonGenerator out, Object value) throws IOException {
        if (value instanceof Map<?, ?> map) {
            out.writeStartObject();
            for (var entry : map.entrySet()) {
                out.writeFieldName(entry.getKey().toString());
                write(out, entry.getValue());
            }
            out.writeEndObject();
        } else if (value instanceof List<?> list) {
            out.writeStartArray();
            for (Object item : list) {
                write(out, item);
            }
            out.writeEndArray();
        } else {
            out.writeObject(value instanceof Path ? value.toString() : value);
        }
    }

    /** Python then runs the configurations' exit handlers and ends. */
    @Override
    public void close() {
        try {
            process.getOutputStream().close();
            if (!process.waitFor(5, TimeUnit.SECONDS)) {
                process.destroyForcibly();
            }
        } catch (IOException | InterruptedException e) {
            process.destroyForcibly();
        }
    }
}
