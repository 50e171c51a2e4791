package dev.runline.reports.table;

import dev.runline.harness.support.text.Utf8;
import freemarker.template.Configuration;
import freemarker.template.TemplateException;
import freemarker.template.TemplateExceptionHandler;
import java.io.IOException;
import java.io.StringWriter;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;

/** A page of its own. The template's suffix makes FreeMarker escape every value. */
final class HtmlFormat {
    private HtmlFormat() {}

    static String render(Table table) {
        var configuration = new Configuration(Configuration.VERSION_2_3_32);
        configuration.setClassForTemplateLoading(HtmlFormat.class, "");
        configuration.setDefaultEncoding("UTF-8");
        configuration.setLocale(Locale.ROOT);
        configuration.setTemplateExceptionHandler(TemplateExceptionHandler.RETHROW_HANDLER);
        Map<String, Object> model = Map.of(
                "title", Utf8.withoutControls(table.title()),
                "headings", table.headings().stream().map(Utf8::withoutControls).toList(),
                "numeric",
                        IntStream.range(0, table.headings().size())
                                .mapToObj(column -> TableFormat.isNumeric(table, column))
                                .toList(),
                "rows",
                        table.rows().stream()
                                .map(row -> row.stream()
                                        .map(cell -> Utf8.withoutControls(cell.text()))
                                        .toList())
                                .toList());
        var out = new StringWriter();
        try {
            configuration.getTemplate("table.ftlh").process(model, out);
        } catch (IOException | TemplateException e) {
            throw new IllegalStateException("the table's template is broken", e);
        }
        return out.toString();
    }
}
