package dev.runline.harness.support.result;

/** A test's suite, and its path there with {@code /} between folders. */
public record TestName(String suite, String path) implements Comparable<TestName> {
    private static final String SEPARATOR = " :: ";

    /** Reads what {@link #toString} gives. Without a separator the suite is empty. */
    public static TestName parse(String name) {
        int at = name.indexOf(SEPARATOR);
        return at < 0
                ? new TestName("", name)
                : new TestName(name.substring(0, at), name.substring(at + SEPARATOR.length()));
    }

    @Override
    public int compareTo(TestName other) {
        int bySuite = suite.compareTo(other.suite);
        return bySuite != 0 ? bySuite : path.compareTo(other.path);
    }

    @Override
    public String toString() {
        return suite.isEmpty() ? path : suite + SEPARATOR + path;
    }
}
