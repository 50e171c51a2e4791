package dev.runline.compiler.kal.syntax;

/** A word, number or sign, or a string with its quotes. An invalid one has the complaint as its text. */
public record Token(Kind kind, String text, Place place) {
    public enum Kind {
        NAME,
        KEYWORD,
        NUMBER,
        STRING,
        OPERATOR,
        PUNCTUATION,
        INVALID,
        END
    }

    /** Whether it is this keyword, operator or punctuation. */
    public boolean is(String spelling) {
        return text.equals(spelling);
    }

    public SourceException unexpected(String wanted) {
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
