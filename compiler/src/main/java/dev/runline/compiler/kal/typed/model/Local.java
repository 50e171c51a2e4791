package dev.runline.compiler.kal.typed.model;

/** A variable, a parameter or a temporary. Two of one name are different ones. */
public final class Local {
    private final String name;
    private final KalType type;

    public Local(String name, KalType type) {
        this.name = name;
        this.type = type;
    }

    public String name() {
        return name;
    }

    /** As declared, whatever it is narrowed to. */
    public KalType type() {
        return type;
    }

    public boolean isSelf() {
        return name.equals("self");
    }
}
