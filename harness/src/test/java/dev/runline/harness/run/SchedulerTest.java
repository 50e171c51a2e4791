package dev.runline.harness.run;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.runline.harness.process.launch.Execution;
import dev.runline.harness.process.launch.Processes;
import dev.runline.harness.suite.TestCase;
import dev.runline.harness.support.result.Result;
import dev.runline.harness.support.result.ResultCode;
import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.result.Verdict;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SchedulerTest {
    private final List<Event> events = new ArrayList<>();

    private interface Body {
        Result run(Execution execution) throws IOException;
    }

    private record Sample(TestName name, Optional<Group> group, Body body) implements TestCase {
        @Override
        public Path file() {
            return Path.of(name.path());
        }

        @Override
        public Result run(Execution execution) throws IOException {
            return body.run(execution);
        }
    }

    private static TestCase test(String name, Body body) {
        return new Sample(new TestName("s", name), Optional.empty(), body);
    }

    private Summary run(Plan plan, Listener... more) throws IOException {
        var listeners = new ArrayList<>(List.of(more));
        listeners.add(events::add);
        try (Processes processes = Processes.start(plan.jobs())) {
            return new Scheduler(plan, processes, listeners).run();
        }
    }

    @Test
    void aGroupNeverRunsMoreThanItsLimitAndEveryTestRuns() throws IOException {
        var running = new AtomicInteger();
        var most = new AtomicInteger();
        List<TestCase> tests = IntStream.range(0, 40)
                .<TestCase>mapToObj(i ->
                        new Sample(new TestName("s", "t" + i), Optional.of(new TestCase.Group("g", 2)), execution -> {
                            most.accumulateAndGet(running.incrementAndGet(), Math::max);
                            LockSupport.parkNanos(2_000_000);
                            running.decrementAndGet();
                            return Result.of(Verdict.PASS, "");
                        }))
                .toList();
        assertThat(run(Plan.of(tests, 8)).with(Verdict.PASS)).hasSize(40);
        assertThat(most.get()).isBetween(1, 2);
        assertThat(events).hasSize(82).first().isInstanceOf(Event.RunStarted.class);
        assertThat(events).last().isInstanceOf(Event.RunFinished.class);
    }

    @Test
    void aFaultOfTheHarnessIsUnresolvedAndTheLimitOnFailuresIsExact() throws IOException {
        List<TestCase> tests = Stream.of("a", "b", "c", "d")
                .map(name -> test(name, execution -> {
                    throw new StackOverflowError();
                }))
                .toList();
        Summary summary = run(new Plan(tests, List.of(), 2, 2, Duration.ZERO));
        assertThat(summary.with(Verdict.UNRESOLVED)).hasSize(2);
        assertThat(summary.with(Verdict.SKIPPED)).hasSize(2);
    }

    @Test
    void aThreadThatIgnoresItsTimeLimitIsGivenUp() throws IOException {
        var never = new CompletableFuture<Result>();
        Summary summary = run(Plan.of(
                List.of(
                        test(
                                "stuck",
                                execution -> execution
                                        .within(Duration.ofMillis(50), sandbox -> never.join())
                                        .orElseThrow()),
                        test("next", execution -> Result.of(Verdict.PASS, ""))),
                1));
        never.complete(Result.of(Verdict.PASS, ""));
        assertThat(summary.tests())
                .isEqualTo(Map.of(
                        ResultCode.of(Verdict.TIMEOUT),
                        List.of(new TestName("s", "stuck")),
                        ResultCode.of(Verdict.PASS),
                        List.of(new TestName("s", "next"))));
    }

    @Test
    void aListenerThatFailsStopsTheRunAndTheOthersStillHearItsEnd() {
        Listener broken = event -> {
            throw new IOException("disk full");
        };
        assertThatThrownBy(() -> run(Plan.of(List.of(test("a", execution -> Result.of(Verdict.PASS, ""))), 1), broken))
                .hasMessage("disk full");
        assertThat(events).last().isInstanceOf(Event.RunFinished.class);
    }

    @Test
    void timeLimitsHoldWhileAListenerBlocks() throws IOException {
        var started = new CompletableFuture<Boolean>();
        var stopped = new CompletableFuture<Boolean>();
        Listener blocked = event -> {
            if (event instanceof Event.TestFinished) {
                assertThat(stopped.completeOnTimeout(false, 30, TimeUnit.SECONDS)
                                .join())
                        .isTrue();
            }
        };
        TestCase slow = test("slow", execution -> {
            started.complete(true);
            return execution
                    .within(Duration.ofMillis(200), sandbox -> {
                        while (!sandbox.isCancelled()) {
                            LockSupport.parkNanos(1_000_000);
                        }
                        stopped.complete(true);
                        return Result.of(Verdict.PASS, "");
                    })
                    .orElse(Result.of(Verdict.TIMEOUT, ""));
        });
        TestCase quick = test("quick", execution -> Result.of(started.join() ? Verdict.PASS : Verdict.FAIL, ""));
        assertThat(run(Plan.of(List.of(slow, quick), 2), blocked).with(Verdict.TIMEOUT))
                .containsExactly(slow.name());
    }
}
