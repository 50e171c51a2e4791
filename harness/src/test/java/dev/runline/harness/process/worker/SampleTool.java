package dev.runline.harness.process.worker;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.runline.harness.tool.Invocation;
import dev.runline.harness.tool.Tool;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.TimeZone;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;

/** A hosted tool that misbehaves on request. */
public final class SampleTool implements Tool {
    private static final AtomicInteger CHANGES = new AtomicInteger();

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
                new ProcessBuilder("sh", "-c", "(sleep 0.3; echo late) &")
                        .inheritIO()
                        .start()
                        .onExit()
                        .join();
            case "hook" -> Runtime.getRuntime().addShutdownHook(new Thread(() -> System.out.println("from the hook")));
            case "temporary" ->
                Files.createFile(Path.of(arguments.get(1))).toFile().deleteOnExit();
            case "open" -> new FileOutputStream(arguments.get(1)).write("#!/bin/sh\n".getBytes(UTF_8));
            case "static" -> CHANGES.incrementAndGet();
            case "property" -> System.setProperty("sample", "set");
            case "locale" -> Locale.setDefault(Locale.JAPAN);
            case "zone" -> TimeZone.setDefault(TimeZone.getTimeZone("Asia/Tokyo"));
            case "interrupt" -> Thread.currentThread().interrupt();
            case "local" -> Thread.currentThread().setName("renamed");
            case "state" ->
                System.out.println(CHANGES + " " + System.getProperty("sample") + " " + Locale.getDefault() + " "
                        + TimeZone.getDefault().getID() + " "
                        + Thread.currentThread().isInterrupted() + " "
                        + Thread.currentThread().getName());
            case "thread" -> failOnAnotherThread();
            case "hang" -> sleep();
            case "fault" -> {
                new ProcessBuilder("sh", "-c", "kill -ABRT $PPID")
                        .start()
                        .onExit()
                        .join();
                LockSupport.parkNanos(5_000_000_000L);
            }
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
