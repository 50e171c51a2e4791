package dev.runline.harness.suite.runtest;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/**
 * A worker's place in the suite. It goes through the .exp files in runtest's order and never back to an earlier one, so
 * that each finds what those before it defined. It may pass through one .exp again and again.
 */
final class WorkerCursor {
    private final Worker worker;
    private final List<Step> steps;
    private final Duration limit;
    private final Consumer<Excerpt> unclaimed;

    /** How often each file has been answered for in this pass. */
    private final Map<String, Integer> answered = new HashMap<>();

    private final Set<String> unlisted = new LinkedHashSet<>();
    private boolean used;

    /** {@code unclaimed} gets what runtest writes while no test is running. */
    WorkerCursor(Worker worker, List<Step> steps, Duration limit, Consumer<Excerpt> unclaimed) {
        this.worker = worker;
        this.steps = steps;
        this.limit = limit;
        this.unclaimed = unclaimed;
    }

    Worker worker() {
        return worker;
    }

    boolean isUsed() {
        return used;
    }

    /** How near it is to that file, or to the whole step if there is none. Negative if it is past it. */
    int nearness(Step step, Optional<String> file) {
        if (worker.step() != step.number()) {
            return worker.step() < step.number() ? worker.step() + 1 : -1;
        }
        return file.isEmpty() ? (used ? -1 : step.number() + 1) : step.number() + (isBefore(file.get()) ? 2 : 1);
    }

    private boolean isBefore(String file) {
        return worker.isAt(Worker.Kind.ASK) && !answered.containsKey(file);
    }

    /** Goes to that step, and returns whether it got there. */
    boolean advance(Step target) throws IOException {
        worker.greet(limit);
        if (worker.isAt(Worker.Kind.START)) {
            tell("go");
        }
        while (worker.step() < target.number() && isListening()) {
            Step step = steps.get(worker.step());
            if (worker.isAt(Worker.Kind.STEP) && step.shape() != Step.Shape.UNWANTED) {
                answered.clear();
                tell(step.isPassedThrough() ? "pass" : "load");
            }
            endPass();
            tell("next");
        }
        return isListening()
                && (!worker.isAt(Worker.Kind.STEP)
                        || Path.of(worker.at().second()).equals(target.exp()));
    }

    private boolean isListening() {
        return !worker.isAt(Worker.Kind.EXIT) && !worker.isAt(Worker.Kind.CHANGED);
    }

    /** Goes to where runtest asks for the file, or to the step's start, and returns whether it got there. */
    boolean reach(Step step, Optional<String> file) throws IOException {
        boolean there = advance(step);
        if (there && file.isPresent()) {
            if (!isBefore(file.get())) {
                endPass();
                release();
                answered.clear();
                tell("pass");
            }
            if (worker.isAt(Worker.Kind.ASK) && !worker.at().second().equals(file.get())) {
                tell("seek\t" + file.get());
            }
            there = worker.isAt(Worker.Kind.ASK);
        }
        if (there) {
            release();
        }
        return there;
    }

    /**
     * Runs what it has reached. The caller sets the time limit, and takes the output.
     *
     * @param toTheEnd whether to read the rest of the .exp even if nothing there seems to be the file's
     */
    void run(Step step, Optional<String> file, boolean toTheEnd, List<Excerpt> output) throws IOException {
        used = true;
        if (file.isEmpty()) {
            worker.tell("whole", Duration.ZERO, this::note);
            return;
        }
        String name = file.get();
        boolean running = false;
        boolean goesOn = toTheEnd || !worker.at().third().isEmpty();
        while (worker.isAt(Worker.Kind.ASK)) {
            boolean listed = step.questions().contains(Step.question(worker.at()));
            if (worker.at().second().equals(name) || (running && !listed)) {
                answered.merge(name, listed ? 1 : 0, Integer::sum);
                running = true;
                worker.tell("yes", Duration.ZERO, this::note);
                continue;
            }
            output.add(worker.take());
            // An .exp may choose its files first and run them afterwards.
            if (!goesOn
                    && answered.getOrDefault(name, 0) >= step.asks().getOrDefault(name, 0)
                    && output.stream().anyMatch(Excerpt::hasFindings)) {
                return;
            }
            running = false;
            worker.tell("seek\t" + name, Duration.ZERO, this::note);
        }
    }

    /** Lets runtest clean up and end. */
    void finish() throws IOException {
        endPass();
        while (used && isListening()) {
            tell("next");
        }
        release();
        if (used && !worker.endedByItself()) {
            unclaimed.accept(worker.take().plus("ERROR: " + worker.ending() + " after its last test"));
        }
        worker.kill();
    }

    private void endPass() throws IOException {
        if (worker.isAt(Worker.Kind.ASK)) {
            tell("seek");
        }
    }

    private void release() throws IOException {
        Excerpt excerpt = worker.take();
        for (String file : unlisted) {
            excerpt = excerpt.plus("ERROR: " + file
                    + " was not run in full, since it was asked for where it was not when the files were listed");
        }
        unlisted.clear();
        unclaimed.accept(excerpt);
    }

    private void tell(String answer) throws IOException {
        worker.tell(answer, limit, this::note);
    }

    private void note(Worker.Message remark) {
        if (remark.kind() == Worker.Kind.REFUSED) {
            if (answered.merge(remark.second(), 1, Integer::sum)
                    > steps.get(worker.step()).asks().getOrDefault(remark.second(), 0)) {
                unlisted.add(remark.second());
            }
        }
    }
}
