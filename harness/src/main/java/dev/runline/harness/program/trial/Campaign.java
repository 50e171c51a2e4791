package dev.runline.harness.program.trial;

import dev.runline.harness.program.build.Machine;
import dev.runline.harness.program.settings.Choices;
import java.util.Optional;

/** What all programs of one run share. */
public record Campaign(Choices choices, Machine machine, Optional<Analysis> analysis) {}
