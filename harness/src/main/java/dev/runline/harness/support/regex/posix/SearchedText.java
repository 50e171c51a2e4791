package dev.runline.harness.support.regex.posix;

/** The range being searched. Its ends count as ends of lines, whatever lies beyond them. */
@SuppressWarnings("ArrayRecordComponent") // A view of the input, never compared.
record SearchedText(byte[] text, int from, int to) {
    int before(int position) {
        return position == from ? Nfa.EDGE : Nfa.side(text[position - 1] & 0xFF);
    }

    int after(int position) {
        return position == to ? Nfa.EDGE : Nfa.side(text[position] & 0xFF);
    }
}
