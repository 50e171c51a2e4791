package dev.runline.harness.support.text;

import java.time.Duration;

/** Numbers for people, the same in every locale and without the start-up cost of {@code String.format}. */
public final class Decimals {
    private Decimals() {}

    public static String fixed(double value, int places) {
        long scale = (long) Math.pow(10, places);
        long scaled = Math.round(Math.abs(value) * scale);
        String sign = value < 0 && scaled != 0 ? "-" : "";
        return places == 0
                ? sign + scaled
                : sign + scaled / scale + "."
                        + Long.toString(scale + scaled % scale).substring(1);
    }

    public static double seconds(Duration time) {
        return time.toNanos() / 1e9;
    }

    public static Duration duration(double seconds) {
        return Duration.ofNanos((long) Math.ceil(seconds * 1e9));
    }

    /** Such as "60 s" or "0.5 s". */
    public static String limit(Duration time) {
        return (time.toNanosPart() == 0 ? Long.toString(time.toSeconds()) : Double.toString(seconds(time))) + " s";
    }
}
