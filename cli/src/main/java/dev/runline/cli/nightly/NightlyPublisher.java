package dev.runline.cli.nightly;

import dev.runline.cli.options.Subcommand;
import dev.runline.harness.support.text.Places;
import dev.runline.reports.alarms.Findings;
import dev.runline.reports.delivery.MailOutbox;
import dev.runline.reports.delivery.Outbox;
import dev.runline.reports.exchange.LntWriter;
import dev.runline.reports.history.History;
import dev.runline.reports.history.StoredRun;
import dev.runline.reports.pages.Addresses;
import dev.runline.reports.pages.Digest;
import dev.runline.reports.pages.StaticSite;
import dev.runline.reports.runs.NightlyStep;
import dev.runline.reports.runs.Run;
import java.nio.file.Path;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/**
 * What becomes of a night's run: the history, the pages, a server and a mail. One that fails does not stop the others.
 *
 * @param site where the pages are published
 */
record NightlyPublisher(
        Path history, Path web, Optional<Outbox> outbox, Optional<MailOutbox> mailer, Optional<String> site) {
    /** What is done between recording a run and reporting on it. It complains of what goes wrong, and throws nothing. */
    interface Inquiry {
        void into(StoredRun run);
    }

    /** Returns the command's exit status. */
    int publish(Run run, StepRunner steps, TimingStep baselines, Inquiry inquiry) {
        var digest = new CompletableFuture<Digest>();
        var stored = new CompletableFuture<StoredRun>();
        // The bisection may take an hour, and the machine may go down in it.
        mailer.ifPresent(mails -> steps.task("mail", tell -> {
            mails.expectRun();
            return true;
        }));
        boolean queued = outbox.isEmpty()
                || steps.task("submit", tell -> {
                    outbox.get().add(run);
                    return true;
                });
        boolean recorded = steps.task("record", tell -> {
            try (History open = History.open(history)) {
                stored.complete(open.store(run).run());
                return true;
            }
        });
        if (recorded) {
            inquiry.into(stored.join());
        }
        recorded = recorded
                && steps.task("record", tell -> {
                    try (History open = History.open(history)) {
                        digest.complete(Digest.of(open, Findings.sinceLast(open, stored.join()), site, web));
                        tell.accept("\n" + digest.join().text() + "\nHistory: " + Places.show(history));
                        return true;
                    }
                });
        boolean done = recorded && steps.task("render", this::render);
        if (recorded && !steps.wasInterrupted()) {
            done &= steps.task(TimingStep.NAME, tell -> {
                baselines.keep(stored.join(), tell);
                return true;
            });
        }
        if (outbox.isPresent()) {
            done &= steps.task("submit", tell -> {
                LntWriter.orderWarning(run)
                        .ifPresent(warning -> steps.invocation().tell("warning: " + warning));
                return !steps.wasInterrupted()
                        && outbox.get().flush(tell, problem -> steps.complain("submit", problem))
                        && queued;
            });
        }
        if (mailer.isPresent() && !steps.wasInterrupted()) {
            done &= steps.task("mail", tell -> {
                Digest summary = digest.getNow(Digest.ofUnrecorded(run));
                return mailer.get().send(summary, summary.hasNews(), tell, problem -> steps.complain("mail", problem));
            });
        }
        // A build that fails is a finding about the code under test. Any other broken step left the job undone.
        Optional<NightlyStep> broken = run.brokenStep();
        if (!done
                || broken.filter(step -> !step.name().equals(NightlyRun.BUILD)).isPresent()) {
            return Subcommand.TROUBLE;
        }
        return broken.isPresent() || !run.failures().isEmpty() ? Subcommand.FAILED : Subcommand.OK;
    }

    private boolean render(Consumer<String> tell) {
        try (History open = History.open(history)) {
            new StaticSite(open, web, tell).update(false);
        }
        tell.accept("Report: " + Places.show(web.resolve(Addresses.INDEX)));
        tell.accept(
                "Tables: " + Places.show(web.resolve("tests.csv")) + ", " + Places.show(web.resolve("programs.csv")));
        return true;
    }
}
