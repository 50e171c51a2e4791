package dev.runline.harness.fragment.script;

import dev.runline.harness.support.regex.python.PythonRegex;

/**
 * What DejaGNU's XFAIL items are held against.
 *
 * @param frontEndVersion of the C front end, or empty
 */
public record XfailTarget(String triple, String frontEndVersion) {
    /** Throws {@link IllegalArgumentException} if the item is no regular expression. */
    public boolean matches(String item) {
        if (item.equals("*")) {
            return true;
        }
        if (item.startsWith("llvmgcc")) {
            String version = item.substring("llvmgcc".length());
            return !version.isEmpty()
                    && (frontEndVersion.equals(version) || frontEndVersion.split("\\.", -1)[0].equals(version));
        }
        return PythonRegex.compile(item).search(triple);
    }
}
