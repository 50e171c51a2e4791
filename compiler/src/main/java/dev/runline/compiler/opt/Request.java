package dev.runline.compiler.opt;

import dev.runline.compiler.gc.Statepoints;
import dev.runline.compiler.llvm.GlobalOptions;
import dev.runline.compiler.llvm.IrContext;
import dev.runline.compiler.llvm.LlvmException;
import dev.runline.compiler.llvm.PassRunner;
import dev.runline.compiler.llvm.Remarks;
import dev.runline.compiler.llvm.TargetMachine;
import dev.runline.compiler.passes.Instrumentation;
import dev.runline.compiler.passes.JavaPasses;
import java.io.File;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.StringJoiner;

/** What one opt command asks for. Where an option is repeated, the last one counts. */
final class Request {
    private static final List<String> LEVELS = List.of("O0", "O1", "O2", "O3", "Os", "Oz");

    private final Map<String, Boolean> switches = new HashMap<>();
    private final Map<String, Flag> values = new HashMap<>();
    private final List<String> attributes = new ArrayList<>();
    private final List<String> debugged = new ArrayList<>();

    /** Optimization levels and old pass names, in the order written. */
    private final List<String> steps = new ArrayList<>();

    private int levels;

    /** The options that are LLVM's to parse, unknown ones among them. */
    final List<Flag> llvmFlags = new ArrayList<>();

    final String input;
    final JavaPasses java;

    /** Loads the command's plug-ins into {@code java}, first, since their passes can be written as flags. */
    Request(CommandLine line, JavaPasses java) throws UsageException, LlvmException {
        this.java = java;
        for (Flag flag : line.flags()) {
            if (flag.name().equals("load-pass-plugin")) {
                java.load(flag.text());
            }
        }
        for (Flag flag : line.flags()) {
            add(flag);
        }
        for (String file : line.files()) {
            if (file.startsWith("@") && new File(file.substring(1)).exists()) {
                throw new Flag(file, null, List.of(file)).unsupported();
            }
        }
        if (line.files().size() > 1) {
            throw new UsageException("opt: Too many positional arguments specified!\n"
                    + "Can specify at most 1 positional arguments: See: opt --help");
        }
        input = line.files().isEmpty() ? "-" : line.files().get(0);
    }

    boolean has(String name) {
        return has(name, false);
    }

    boolean has(String name, boolean otherwise) {
        return switches.getOrDefault(name, otherwise);
    }

    /** The option's value, or the empty string. */
    String value(String name) throws UsageException {
        Flag flag = values.get(name);
        return flag == null ? "" : flag.text();
    }

    /** The passes in the syntax of -passes=, or the empty string. */
    String pipeline() throws UsageException {
        if (values.containsKey("debug-pass") && !value("debug-pass").equals("Disabled")) {
            throw new UsageException(
                    "-debug-pass does not work with the new PM, either use -debug-pass-manager, or use the legacy PM");
        }
        boolean oldSpelling = steps.size() > levels;
        if (!oldSpelling && levels > 1) {
            throw new UsageException("Cannot specify multiple -O#");
        }
        if (steps.isEmpty()) {
            return value("passes");
        }
        if (values.containsKey("passes")) {
            throw new UsageException(
                    oldSpelling
                            ? "opt: cannot mix -passes= with passes written as flags; name them all in -passes="
                            : "Cannot specify -O# and --passes=/--foo-pass, use -passes='default<O#>,other-pass'");
        }
        return oldSpelling ? OldSpelling.pipeline(steps) : steps.get(0);
    }

    PassRunner.Settings passSettings() throws UsageException {
        return new PassRunner.Settings(
                values.containsKey("aa-pipeline") ? value("aa-pipeline") : OldSpelling.aliasAnalyses(steps),
                has("verify-each") && !has("disable-verify"),
                has("debug-pass-manager"),
                !has("disable-loop-unrolling"));
    }

    Instrumentation instrumentation() throws UsageException {
        for (String name : debugged) {
            if (!java.has(name)) {
                throw new UsageException("opt: -debug-only names '" + name + "', which is not a Java pass ("
                        + String.join(", ", java.names()) + "); the debug output of LLVM's own is compiled out");
            }
        }
        for (String option : List.of("print-liveset", "clobber-non-live")) {
            if (has(option) && !pipeline().matches("(.*[,(])?" + Statepoints.NAME + "([,)].*)?")) {
                throw new UsageException("opt: -" + option + " has no effect without -passes=" + Statepoints.NAME);
            }
        }
        return new Instrumentation(
                has("stats"),
                llvmSwitch("time-passes") || llvmSwitch("time-passes-per-run"),
                !has("disable-verify"),
                has("debug-pass-manager"),
                has("print-liveset"),
                has("clobber-non-live"),
                new Instrumentation.Selection(has("debug") && debugged.isEmpty(), debugged),
                printed("print-before"),
                printed("print-after"));
    }

    /** The file to which reports are appended: "-" for standard output, and the empty string for standard error. */
    String reportFile() throws UsageException {
        String file = "";
        for (Flag flag : llvmFlags) {
            file = flag.name().equals("info-output-file") ? flag.text() : file;
        }
        return file;
    }

    TargetMachine.Settings targetSettings() throws UsageException {
        String cpu = value("mcpu");
        StringJoiner features = new StringJoiner(",");
        if (cpu.equals("native")) {
            cpu = TargetMachine.hostCpu();
            features.add(TargetMachine.hostFeatures());
        }
        for (String attribute : attributes) {
            if (!attribute.isEmpty()) {
                boolean signed = attribute.startsWith("+") || attribute.startsWith("-");
                features.add((signed ? "" : "+") + attribute.toLowerCase(Locale.ROOT));
            }
        }
        Flag level = values.get("codegen-opt-level");
        return new TargetMachine.Settings(
                cpu,
                features.toString(),
                value("target-abi"),
                level == null ? 0 : level.choice(List.of("0", "1", "2", "3")),
                choice("relocation-model", TargetMachine.RELOCATION_MODELS),
                choice("code-model", TargetMachine.CODE_MODELS));
    }

    void configure(IrContext context) throws UsageException {
        if (!has("disable-debug-info-type-map")) {
            context.uniqueDebugTypes();
        }
        if (has("discard-value-names")) {
            context.discardValueNames();
        }
        Flag flag = values.get("pass-remarks-hotness-threshold");
        OptionalLong threshold = flag == null
                ? OptionalLong.of(0)
                : flag.text().equals("auto") ? OptionalLong.empty() : OptionalLong.of(flag.number());
        if (has("pass-remarks-with-hotness") || threshold.orElse(1) != 0) {
            context.requestHotness(threshold);
        }
    }

    private boolean llvmSwitch(String name) throws UsageException {
        boolean on = false;
        for (Flag flag : llvmFlags) {
            on = flag.name().equals(name) ? flag.truth() : on;
        }
        return on;
    }

    private Instrumentation.Selection printed(String option) throws UsageException {
        List<String> names = new ArrayList<>();
        for (Flag flag : llvmFlags) {
            if (flag.name().equals(option)) {
                names.addAll(List.of(flag.text().split(",")));
            }
        }
        return new Instrumentation.Selection(llvmSwitch(option + "-all"), names);
    }

    private int choice(String name, List<String> choices) throws UsageException {
        Flag flag = values.get(name);
        return flag == null ? 0 : flag.choice(choices);
    }

    private void add(Flag flag) throws UsageException {
        String name = flag.name();
        if (OptionTable.isOwn(name)) {
            addOwn(flag);
        } else if (name.equals("stats")) {
            switches.put(name, flag.truth());
            // First, so that a -pass-remarks of the command's own wins.
            llvmFlags.add(0, new Flag("pass-remarks", null, List.of(Remarks.OPTION)));
        } else if (OptionTable.isUnsupported(name)) {
            throw flag.unsupported();
        } else if (OldSpelling.knows(name)
                || (!GlobalOptions.get().has(name) && (java.has(name) || PassRunner.isPass(name)))) {
            if (flag.value() != null) {
                throw flag.error("does not allow a value! '" + flag.value() + "' specified.");
            }
            steps.add(name);
        } else {
            llvmFlags.add(flag);
        }
    }

    private void addOwn(Flag flag) throws UsageException {
        String name = flag.name();
        if (OptionTable.takesValue(name)) {
            String text = flag.text();
            values.put(name.equals("p") ? "passes" : name, flag);
            if (name.equals("mattr")) {
                attributes.addAll(List.of(text.split(",", -1)));
            } else if (name.equals("debug-only")) {
                debugged.addAll(List.of(text.split(",", -1)));
            }
        } else if (LEVELS.contains(name)) {
            String step = "default<" + name + ">";
            // Repeating a level among old pass names runs it again; on its own it is the same switch twice.
            if (flag.truth() && (steps.size() > levels || !steps.contains(step))) {
                steps.add(step);
                levels++;
            }
        } else if (name.equals("debug-pass-manager")
                && flag.value() != null
                && !flag.text().isEmpty()) {
            flag.choice(List.of("quiet", "verbose"));
            throw flag.unsupported();
        } else {
            switches.put(name.equals("h") || name.startsWith("help") ? "help" : name, flag.truth());
        }
    }
}
