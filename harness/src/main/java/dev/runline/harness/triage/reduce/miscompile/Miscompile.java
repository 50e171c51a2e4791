package dev.runline.harness.triage.reduce.miscompile;

import dev.runline.harness.triage.reduce.machine.ProgramInput;
import java.util.List;

/**
 * A program that one way gets wrong and another right.
 *
 * @param functions those under suspicion; none for all
 * @param hangs whether what goes wrong is that it does not end
 */
public record Miscompile(
        String module, ProgramInput input, List<String> functions, Way suspect, Way trusted, boolean hangs) {}
