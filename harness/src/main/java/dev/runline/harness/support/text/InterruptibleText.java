package dev.runline.harness.support.text;

/** Text for a regular expression that a time limit must be able to stop, since java.util.regex ignores interrupts. */
public final class InterruptibleText implements CharSequence {
    private static final int READS_BETWEEN_CHECKS = 1 << 12;

    private final String text;
    private int reads;

    public InterruptibleText(String text) {
        this.text = text;
    }

    @Override
    public char charAt(int index) {
        if (++reads % READS_BETWEEN_CHECKS == 0) {
            Interrupts.check();
        }
        return text.charAt(index);
    }

    @Override
    public int length() {
        return text.length();
    }

    @Override
    public String subSequence(int start, int end) {
        return text.substring(start, end);
    }

    @Override
    public String toString() {
        return text;
    }
}
