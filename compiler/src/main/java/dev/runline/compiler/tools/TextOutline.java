package dev.runline.compiler.tools;

import dev.runline.compiler.llvm.Source;

/** What a module in text may hold, judged before parsing, which can print. A comment can give a false yes. */
final class TextOutline {
    private final String text;

    TextOutline(Source source) {
        this.text = source.latin1();
    }

    /** The C API drops a ThinLTO summary. */
    boolean mayHaveSummary() {
        for (int at = text.indexOf('^'); at >= 0 && at + 1 < text.length(); at = text.indexOf('^', at + 1)) {
            if (Character.isDigit(text.charAt(at + 1))) {
                return true;
            }
        }
        return false;
    }

    /** With module assembly, the symbol table in bitcode depends on whether the process has registered targets. */
    boolean mayHaveModuleAssembly() {
        return mayFollow("module", "asm");
    }

    boolean mayHaveNamedTypes() {
        return mayFollow("=", "type");
    }

    boolean mayHaveDebugInfo() {
        return text.contains("!DI") || text.contains("Debug Info Version");
    }

    /** The C API would cut short a message that quotes a NUL. */
    boolean hasNul() {
        return text.indexOf('\0') >= 0;
    }

    private boolean mayFollow(String first, String second) {
        for (int at = text.indexOf(first); at >= 0; at = text.indexOf(first, at + 1)) {
            int next = at + first.length();
            while (next < text.length() && text.charAt(next) <= ' ') {
                next++;
            }
            if (text.startsWith(second, next) || text.startsWith("/*", next) || isCodeBeforeComment(at, next)) {
                return true;
            }
        }
        return false;
    }

    /** A comment may stand between two tokens. Most such finds lie in a comment that fills its line, and are none. */
    private boolean isCodeBeforeComment(int at, int next) {
        return text.startsWith(";", next) && text.charAt(text.lastIndexOf('\n', at) + 1) != ';';
    }
}
