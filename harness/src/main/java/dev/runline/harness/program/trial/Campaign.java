package dev.runline.harness.program.trial;

import dev.runline.harness.program.settings.Choices;
import dev.runline.harness.program.build.Machine;
import java.util.Optional;
import java.nio.file.Path;
/** What all programs of one run share. */
public record Campaign(Choices choices, Machine machine, Optional<Analysis> analysis, Path out) {}
