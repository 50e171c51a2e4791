package dev.runline.harness.fragment.bless;

import dev.runline.harness.support.text.Places;
import java.nio.file.Path;

/** Why a test is left as it is. {@code line} is 0 if it concerns the whole test. */
final class Refusal extends Exception {
    private final int line;

    Refusal(int line, String cause) {
        super(cause, null, false, false);
        this.line = line;
    }

    Refusal(Tap call, String cause) {
        this(call.line().number(), cause);
    }

    String note(Path file) {
        return Places.show(file) + (line > 0 ? ":" + line : "") + ": not blessed: " + getMessage();
    }
}
