package dev.runline.reports.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import freemarker.template.Configuration;
import freemarker.template.TemplateException;
import freemarker.template.TemplateExceptionHandler;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

/** FreeMarker, which escapes every value in a {@code .ftlh} template, and the files that the pages load. */
final class Templates {
    static final List<String> ASSETS = List.of("site.css", "intervals.css", "tables.js", "trend.js", "chart.js");

    private static final String WEBJAR = "/META-INF/maven/org.webjars.npm/chart.js/pom.properties";
    private static final Configuration FREEMARKER = new Configuration(Configuration.VERSION_2_3_34);

    static {
        FREEMARKER.setClassForTemplateLoading(Templates.class, "");
        FREEMARKER.setDefaultEncoding("UTF-8");
        FREEMARKER.setLocale(Locale.ROOT);
        FREEMARKER.setLocalizedLookup(false);
        FREEMARKER.setNumberFormat("c");
        FREEMARKER.setTemplateUpdateDelayMilliseconds(Long.MAX_VALUE);
        FREEMARKER.setTemplateExceptionHandler(TemplateExceptionHandler.RETHROW_HANDLER);
        FREEMARKER.setLogTemplateExceptions(false);
    }

    private Templates() {}

    static String render(String template, Map<String, Object> model) {
        var out = new StringWriter();
        try {
            FREEMARKER.getTemplate(template).process(model, out);
        } catch (IOException | TemplateException e) {
            throw new IllegalStateException(e);
        }
        return out.toString();
    }

    static Page assets() {
        var files = new LinkedHashMap<String, Supplier<String>>();
        ASSETS.forEach(name -> files.put(name, () -> name.equals("chart.js") ? chartLibrary() : resource(name)));
        return new Page("assets/", files);
    }

    private static String chartLibrary() {
        String version = resource(WEBJAR)
                .lines()
                .filter(line -> line.startsWith("version="))
                .findFirst()
                .orElseThrow()
                .substring("version=".length());
        return resource("/META-INF/resources/webjars/chart.js/" + version + "/dist/chart.umd.js")
                .replace("//# sourceMappingURL=chart.umd.js.map", "");
    }

    private static String resource(String name) {
        try (InputStream in = requireNonNull(Templates.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
