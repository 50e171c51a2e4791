package dev.runline.cli.nightly;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;

class ReduceQueueTest {
    private static ReduceQueue.Turn turn(String test, int seconds) {
        return new ReduceQueue.Turn(test, Duration.ofSeconds(seconds));
    }

    private static ReduceQueue.Turn next(ReduceQueue queue, int secondsLeft) {
        return queue.next(Duration.ofSeconds(secondsLeft)).orElseThrow();
    }

    @Test
    void eachCauseHasItsShareBeforeAnyHasTwo() {
        var queue = new ReduceQueue(List.of(
                new TreeMap<>(Map.of("a1", "a1.c:3: aborted", "a2", "d/a2.c:14: aborted", "a3", "a3.c:3: mismatch")),
                Map.of("b", "b.c:1: aborted")));
        assertThat(next(queue, 600)).isEqualTo(turn("a1", 200));
        assertThat(next(queue, 400)).isEqualTo(turn("b", 200));
        assertThat(next(queue, 390)).isEqualTo(turn("a3", 195));
        assertThat(next(queue, 380)).isEqualTo(turn("a2", 380));
        assertThat(queue.next(Duration.ofSeconds(370))).isEmpty();
    }

    @Test
    void aSlowOneIsTriedAgainOnlyWithFarMoreTime() {
        var queue = new ReduceQueue(List.of(Map.of("a", ""), Map.of("b", ""), Map.of("c", ""), Map.of("d", "")));
        queue.tryAgain(next(queue, 400));
        assertThat(List.of(next(queue, 300), next(queue, 290), next(queue, 280)))
                .containsExactly(turn("b", 100), turn("c", 145), turn("d", 140));
        assertThat(next(queue, 270)).isEqualTo(turn("a", 270));
        queue.tryAgain(turn("a", 270));
        assertThat(queue.next(Duration.ofSeconds(500))).isEmpty();
        assertThat(new ReduceQueue(List.of(Map.of("a", ""))).next(Duration.ZERO))
                .isEmpty();
    }
}
