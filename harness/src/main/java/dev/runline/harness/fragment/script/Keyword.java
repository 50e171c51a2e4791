package dev.runline.harness.fragment.script;

/** lit's directives. One that ends in another comes before it. */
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
