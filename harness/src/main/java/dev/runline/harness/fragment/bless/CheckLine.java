package dev.runline.harness.fragment.bless;

/** A directive without its prefix. {@code suffix} is empty or has its hyphen. */
record CheckLine(String suffix, String pattern) {
    static final CheckLine EMPTY = new CheckLine("-EMPTY", "");

    static CheckLine of(boolean follows, String pattern) {
        return new CheckLine(follows ? "-NEXT" : "", pattern);
    }

    /** With {@code exact}, a blank after the colon would be part of the pattern. */
    String text(String leader, String prefix, boolean exact) {
        String name = (leader.isEmpty() ? "" : leader + " ") + prefix + suffix + ":";
        return name
                + (exact || pattern.isEmpty() ? "" : " ".repeat(Math.max(1, "-NEXT ".length() - suffix.length())))
                + pattern;
    }
}
