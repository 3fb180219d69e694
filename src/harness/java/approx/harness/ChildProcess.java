package approx.harness;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;

/** A child process that writes to a log file, and is stopped when this JVM ends, as on Ctrl-C. */
public final class ChildProcess implements AutoCloseable {
    private static final int PROGRESS_SECONDS = 15;
    private static final int STOP_SECONDS = 60;
    private static final int LONGEST_RUN_SECONDS = 3600;

    private final Process process;
    private final Thread stopOnExit = new Thread(this::stop);
    private volatile boolean stopped;

    public ChildProcess(ProcessBuilder command, Path log) throws IOException {
        Files.createDirectories(log.toAbsolutePath().getParent());
        process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Runtime.getRuntime().addShutdownHook(stopOnExit);
        process.getOutputStream().close();
    }

    /** Runs a command to its end and gives its output. {@code what} names it in progress lines and errors. */
    public static String run(String what, ProcessBuilder command, Path log) throws IOException, InterruptedException {
        try (ChildProcess child = new ChildProcess(command, log)) {
            for (int seconds = PROGRESS_SECONDS;
                    !child.endsWithin(PROGRESS_SECONDS * 1000L);
                    seconds += PROGRESS_SECONDS) {
                if (seconds >= LONGEST_RUN_SECONDS) {
                    throw new ToolException(what + " did not end:\n" + Terminal.tail(log));
                }
                Terminal.say("  %s: %d s", what, seconds);
            }
            if (child.process.exitValue() != 0) {
                throw new ToolException(what + " failed:\n" + Terminal.tail(log));
            }
            return Terminal.read(log);
        }
    }

    public boolean endsWithin(long millis) throws InterruptedException {
        return process.waitFor(millis, TimeUnit.MILLISECONDS);
    }

    private void stop() {
        stopped = true;
        process.destroy();
        process.onExit()
                .completeOnTimeout(process, STOP_SECONDS, TimeUnit.SECONDS)
                .join()
                .destroyForcibly()
                .onExit()
                .join();
    }

    /** Whether this JVM asked it to end. */
    public boolean wasStopped() {
        return stopped;
    }

    @Override
    public void close() {
        stop();
        try {
            Runtime.getRuntime().removeShutdownHook(stopOnExit);
        } catch (IllegalStateException e) {
            // The JVM is already ending, and the hook has nothing left to do.
        }
    }
}
