package dev.runline.harness.console;

import dev.runline.harness.support.result.TestName;
import dev.runline.harness.support.text.Decimals;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;

/** The slowest tests, and how the times are spread. */
final class TimesReport {
    private static final int SLOWEST = 20;
    private static final int BARS = 10;
    private static final int WIDTH = 40;

    private record Time(TestName name, double seconds) {}

    private final List<Time> times = new ArrayList<>(0);

    void add(TestName name, Duration elapsed) {
        times.add(new Time(name, Decimals.seconds(elapsed)));
    }

    String text() {
        if (times.isEmpty()) {
            return "";
        }
        String rule = "-".repeat(74) + "\n";
        times.sort(Comparator.comparingDouble(Time::seconds).reversed());
        var text = new StringBuilder("Slowest Tests:\n" + rule);
        for (Time time : times.subList(0, Math.min(SLOWEST, times.size()))) {
            text.append(Decimals.fixed(time.seconds(), 2) + "s: " + time.name() + "\n");
        }
        double step = Math.max(1e-3, times.get(0).seconds() / BARS);
        int[] counts = new int[BARS];
        for (Time time : times) {
            counts[Math.min(BARS - 1, (int) (time.seconds() / step))]++;
        }
        text.append("\nTests Times:\n" + rule);
        for (int bar = BARS - 1; bar >= 0; bar--) {
            text.append(String.format(
                    Locale.ROOT,
                    "[%8.3fs,%8.3fs) :: [%-40s] :: [%d/%d]\n",
                    bar * step,
                    (bar + 1) * step,
                    "*".repeat((int) ((long) WIDTH * counts[bar] / times.size())),
                    counts[bar],
                    times.size()));
        }
        return text + rule;
    }
}
