package dev.runline.harness.program.trial;

import dev.runline.harness.program.build.JobSlots;
import dev.runline.harness.program.settings.ProgramChoices;
import java.util.Optional;

/** What all programs of one run share. */
public record ProgramRunContext(
        ProgramChoices choices, JobSlots machine, Optional<Analysis> analysis, BuildListener builds) {
    public ProgramRunContext(ProgramChoices choices, JobSlots machine, Optional<Analysis> analysis) {
        this(choices, machine, analysis, BuildListener.NONE);
    }
}
