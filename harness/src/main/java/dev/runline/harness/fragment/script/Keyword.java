package dev.runline.harness.fragment.script;

/** lit's directives. They are tried in this order, so REDEFINE must come before DEFINE, which it contains. */
public enum Keyword {
    RUN("RUN:"),
    XFAIL("XFAIL:"),
    REQUIRES("REQUIRES:"),
    UNSUPPORTED("UNSUPPORTED:"),
    ALLOW_RETRIES("ALLOW_RETRIES:"),
    REDEFINE("REDEFINE:"),
    DEFINE("DEFINE:"),
    END("END.");

    private final String spelling;

    Keyword(String spelling) {
        this.spelling = spelling;
    }

    public String spelling() {
        return spelling;
    }
}
