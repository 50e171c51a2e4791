package dev.runline.compiler.kal.syntax;

/** A word, number or sign. An invalid one has the complaint as its text. */
record Token(Kind kind, String text, Place place) {
    enum Kind {
        NAME,
        KEYWORD,
        NUMBER,
        OPERATOR,
        PUNCTUATION,
        INVALID,
        END
    }

    /** Whether it is this keyword, operator or punctuation. */
    boolean is(String spelling) {
        return text.equals(spelling);
    }

    SourceException unexpected(String wanted) {
        String problem = switch (kind) {
            case INVALID -> text;
            case END -> "expected " + wanted + ", but the input ends";
            case KEYWORD -> "expected " + wanted + ", but found the keyword '" + text + "'";
            default -> "expected " + wanted + ", but found '" + text + "'";
        };
        return new SourceException(place, problem + hint());
    }

    String hint() {
        return is("_") ? "; a name has only letters and digits" : "";
    }
}
