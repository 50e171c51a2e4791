package dev.runline.reports.table;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.OptionalDouble;

/** One value of a table. */
public sealed interface Cell {
    Cell MISSING = new Missing();

    /** As it is shown, before any escaping. */
    String text();

    record Text(String text) implements Cell {}

    record Figure(double value, int places) implements Cell {
        @Override
        public String text() {
            return BigDecimal.valueOf(value)
                    .setScale(places, RoundingMode.HALF_UP)
                    .toPlainString();
        }
    }

    record Missing() implements Cell {
        @Override
        public String text() {
            return "*";
        }
    }

    static Cell of(String text) {
        return new Text(text);
    }

    /** Missing also for a value that is not finite, such as a ratio to zero. */
    static Cell of(OptionalDouble value, int places) {
        return value.isPresent() && Double.isFinite(value.getAsDouble())
                ? new Figure(value.getAsDouble(), places)
                : MISSING;
    }
}
