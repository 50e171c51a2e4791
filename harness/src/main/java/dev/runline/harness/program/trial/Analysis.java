package dev.runline.harness.program.trial;

import dev.runline.harness.program.model.CommandTemplate;
import dev.runline.harness.support.result.Metrics;
import java.util.List;

/** What a custom report does with each program. */
public interface Analysis {
    List<String> PLACEHOLDERS = List.of("%bitcode", "%optimized", "%name", "%S", "%T");

    List<CommandTemplate> commands();

    /** The values that the report finds in all that its commands printed. */
    Metrics extract(CharSequence printed);
}
