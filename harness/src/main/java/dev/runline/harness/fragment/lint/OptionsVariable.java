package dev.runline.harness.fragment.lint;

/** Follows the variable that FileCheck takes more options from, through a test's commands in order. */
public final class OptionsVariable {
    public static final String NAME = "FILECHECK_OPTS";

    private String exported;

    public OptionsVariable(String ofSuite) {
        exported = ofSuite;
    }

    /** What the next command sees. */
    public String valueFor(LooseCommand command) {
        String value = exported;
        for (LooseCommand.Token word : command.words()) {
            value = word.text().startsWith(NAME + "=") ? word.text().substring(NAME.length() + 1) : value;
        }
        if (command.program().isEmpty() || command.program().equals("export")) {
            exported = value;
        }
        return value;
    }
}
