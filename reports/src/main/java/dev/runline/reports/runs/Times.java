package dev.runline.reports.runs;

import dev.runline.harness.support.text.Decimals;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Times in files and on pages. One without a zone is UTC, as in LNT. */
public final class Times {
    private static final DateTimeFormatter MINUTES =
            DateTimeFormatter.ofPattern("yyyy-MM-dd HH:mm", Locale.ROOT).withZone(ZoneOffset.UTC);

    private Times() {}

    /** Throws {@link IllegalArgumentException}. */
    public static Instant parse(String text) {
        String iso = text.strip().replaceFirst(" ", "T").replaceFirst(" ?([+-]\\d\\d)(\\d\\d)$", "$1:$2");
        try {
            if (!iso.matches("\\d{4}-.*")) {
                throw new DateTimeException("no year");
            } else if (!iso.contains("T")) {
                return LocalDate.parse(iso).atStartOfDay().toInstant(ZoneOffset.UTC);
            }
            return iso.matches(".*T.*[Z+-].*")
                    ? OffsetDateTime.parse(iso).toInstant()
                    : LocalDateTime.parse(iso).toInstant(ZoneOffset.UTC);
        } catch (DateTimeException e) {
            throw new IllegalArgumentException("'" + text + "' is not a time such as 2025-01-31T02:00:00Z", e);
        }
    }

    public static String show(Instant time) {
        return MINUTES.format(time);
    }

    /** Such as "3.2 s" or "1 h 5 min". */
    public static String show(Duration time) {
        return time.toMinutes() == 0
                ? Decimals.fixed(time.toMillis() / 1e3, 1) + " s"
                : time.toHours() == 0
                        ? time.toMinutes() + " min " + time.toSecondsPart() + " s"
                        : time.toHours() + " h " + time.toMinutesPart() + " min";
    }
}
