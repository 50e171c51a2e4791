package dev.runline.reports.pages;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;

/**
 * A folder of the site: its {@code index.html} and the files beside that, each made only when it is asked for.
 *
 * @param folder from the site's root, ending in a slash unless it is the root
 */
record Page(String folder, Map<String, Supplier<String>> files) {
    static Page of(String folder, String template, Map<String, Object> model, Map<String, Supplier<String>> beside) {
        var whole = new HashMap<>(model);
        whole.put("root", "../".repeat((int)
                        folder.chars().filter(c -> c == '/').count()));
        var files = new LinkedHashMap<>(beside);
        // Last, so that a page that was written has its files.
        files.put(Addresses.INDEX, () -> Templates.render(template + ".ftlh", whole));
        return new Page(folder, files);
    }
}
