package dev.runline.harness.worker;

import dev.runline.harness.process.Intake;
import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A hosted tool that misbehaves on request. */
public final class SampleTool implements Tool {
    @Override
    public String name() {
        return "sample";
    }

    @Override
    public int run(Invocation invocation) throws IOException {
        List<String> arguments = invocation.arguments();
        switch (arguments.get(0)) {
            case "pid" -> System.out.println(ProcessHandle.current().pid());
            case "copy" -> invocation.in().transferTo(invocation.out());
            case "where" ->
                System.out.println(new File("a").getAbsolutePath() + " "
                        + Path.of("a").toAbsolutePath() + " "
                        + Files.readString(Path.of("a")).strip() + " " + System.getenv("MODE") + " " + arguments);
            case "peek" -> {
                System.out.println(System.in.read());
                return System.out.checkError() ? 1 : 0;
            }
            case "close" -> invocation.out().close();
            case "exit" -> {
                System.out.print("last words");
                System.exit(7);
            }
            case "throw" -> throw new IllegalStateException("a bug");
            case "leak" -> new Thread(SampleTool::sleep).start();
            case "child" ->
                new ProcessBuilder("sh", "-c", "sleep 100 >/dev/null & echo $!")
                        .inheritIO()
                        .start()
                        .onExit()
                        .join();
            case "thread" -> failOnAnotherThread();
            case "hang" -> sleep();
            case "fault" -> Intake.abort();
            default -> {
                return 3;
            }
        }
        return 0;
    }

    private static void failOnAnotherThread() {
        var thread = new Thread(() -> {
            throw new IllegalStateException("a bug on the side");
        });
        thread.start();
        while (thread.isAlive()) {
            Thread.onSpinWait();
        }
    }

    private static void sleep() {
        try {
            Thread.sleep(100_000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
