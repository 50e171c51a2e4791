package dev.runline.harness.fragment;

import dev.runline.harness.process.Environment;
import java.nio.file.Path;

/**
 * All that decides a test's verdict, apart from the files that it uses.
 *
 * @param settings its commands and the rules that judge them, as text that is only compared
 * @param temporary every path that starts with these characters is removed before the test runs
 */
public record Recipe(String settings, Environment environment, Path temporary) {}
