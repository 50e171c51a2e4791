package dev.runline.harness.suite.runtest;

import dev.runline.harness.support.result.ResultLines;
import dev.runline.harness.support.text.BadInputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Learns a suite's files from one runtest that is refused each of them. */
final class RuntestListing {
    private final RuntestPool pool;
    private final Launch launch;
    private final List<Step> steps = new ArrayList<>();
    private final List<Excerpt> between = new ArrayList<>();
    private final Duration startup;
    private final Path sources;
    private final Path testsuite;
    private Worker worker;

    RuntestListing(RuntestPool pool) throws IOException {
        this.pool = pool;
        this.launch = pool.launch();
        long start = System.nanoTime();
        worker = start();
        startup = Duration.ofNanos(System.nanoTime() - start);
        pool.learn(worker.at().third());
        sources = Path.of(worker.at().first());
        testsuite = Path.of(worker.at().second());
        // Such as a missing library of the tool, where its name is misspelt. Few machines have a global configuration.
        worker.printed()
                .lines()
                .filter(line -> line.startsWith("WARNING: ") && !line.contains("global config"))
                .forEach(line -> launch.workspace()
                        .diagnostics()
                        .warning("runtest --tool " + launch.tool() + ": " + line.substring(line.indexOf(' ') + 1)));
    }

    private Worker start() throws IOException {
        Worker started = pool.start();
        started.greet(launch.setupLimit());
        if (!started.isAt(Worker.Kind.START)) {
            throw BadInputException.in(
                    launch.build(),
                    started.ending() + " before it came to any .exp file of " + launch.tool() + ":\n"
                            + started.printed().indent(2).stripTrailing());
        }
        return started;
    }

    Path sources() {
        return sources;
    }

    Path testsuite() {
        return testsuite;
    }

    Duration startup() {
        return startup;
    }

    List<Step> steps() {
        return steps;
    }

    /** What runtest wrote before the step of that number, or after the last. */
    List<Excerpt> between() {
        return between;
    }

    void list(ListingScope scope) throws IOException {
        tell("go", message -> {});
        while (worker.isAt(Worker.Kind.STEP)) {
            between.add(worker.take());
            Path exp = Path.of(worker.at().second());
            boolean wanted = scope.has(exp)
                    && !exp.endsWith(Site.NAME)
                    && !exp.startsWith(launch.workspace().out());
            Step step = wanted ? probe() : Step.of(steps.size(), worker.at(), Step.Shape.UNWANTED);
            steps.add(step);
            if (worker.isAt(Worker.Kind.EXIT) || worker.isAt(Worker.Kind.ASK)) {
                replace(step);
            }
            tell("next", message -> {});
        }
        Excerpt rest = worker.take();
        if (!worker.endedByItself() || !rest.sum().contains(" Summary ===")) {
            rest = rest.plus("ERROR: " + worker.ending() + " before its summary: "
                    + worker.printed().lines().reduce("", (earlier, later) -> later));
        }
        between.add(rest);
    }

    /** After an .exp that ended runtest, or hung. */
    private void replace(Step culprit) throws IOException {
        worker.kill();
        worker = start();
        new WorkerCursor(worker, steps, launch.setupLimit(), excerpt -> {}).advance(culprit);
        worker.take();
    }

    private Step probe() throws IOException {
        Step whole = Step.of(steps.size(), worker.at(), Step.Shape.WHOLE);
        var remarks = new ArrayList<Worker.Message>();
        long start = System.nanoTime();
        tell("probe", remarks::add);
        Excerpt own = worker.take();
        boolean opaque = worker.isAt(Worker.Kind.OPAQUE);
        boolean asked = worker.isAt(Worker.Kind.ASK);
        boolean shared = asked && worker.at().third().equals("shared");
        if (asked) {
            tell("seek", remarks::add);
        }
        Duration elapsed = Duration.ofNanos(System.nanoTime() - start);
        Excerpt rest = worker.take();
        boolean erred = (own.sum() + rest.sum()).lines().anyMatch(ResultLines::isError);
        boolean overdue =
                !launch.testLimit().isZero() && elapsed.compareTo(launch.testLimit()) > 0 && own.hasFindings();
        boolean inOnePiece =
                opaque || !worker.isAt(Worker.Kind.END) || (asked ? shared || erred || rest.hasFindings() : overdue);
        var asks = new LinkedHashMap<String, Integer>();
        var questions = new HashSet<String>();
        for (Worker.Message remark : remarks) {
            if (remark.kind() == Worker.Kind.REFUSED) {
                asks.merge(remark.second(), 1, Integer::sum);
                questions.add(Step.question(remark));
            }
        }
        if (inOnePiece) {
            return new Step(
                    whole.number(),
                    whole.exp(),
                    whole.variation(),
                    whole.shape(),
                    asks,
                    Set.of(),
                    whole.own(),
                    whole.elapsed());
        }
        Step.Shape shape = remarks.isEmpty() || erred ? Step.Shape.DONE : Step.Shape.FILES;
        return new Step(
                whole.number(), whole.exp(), whole.variation(), shape, asks, questions, Optional.of(own), elapsed);
    }

    private void tell(String answer, Consumer<Worker.Message> remarks) throws IOException {
        worker.tell(answer, launch.setupLimit(), remarks);
    }
}
