package dev.skua.agent;

import dev.skua.agent.jobs.Pools;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/**
 * The link to whoever asked for a recording. It supplies the options, may stop the recording, and is told of its
 * progress.
 */
sealed interface Control {
    static Control of(String options) {
        return options.startsWith(Agent.CONTROL)
                ? Command.in(Path.of(options.substring(Agent.CONTROL.length())))
                : new JvmOption(options);
    }

    /** Returns the recording's options. The output file that they name exists and is empty. */
    Options prepare() throws IOException;

    void opened(Path file) throws IOException;

    boolean wantsStop();

    void ended(List<Pools.Summary> pools, List<String> notes) throws IOException;

    void failed(String why);

    /** A recording that was started with {@code -javaagent}. Its messages go to standard error. */
    record JvmOption(String text) implements Control {
        /** A service that restarts must not overwrite its last recording, so the file gets a number if it has to. */
        @Override
        public Options prepare() throws IOException {
            Options options = Options.parse(text);
            String stem = options.out().toString().replaceFirst("\\.jfr$", "");
            for (int number = 1; ; number++) {
                try {
                    Path file = Files.createFile(number == 1 ? options.out() : Path.of(stem + "-" + number + ".jfr"));
                    return new Options(file, options.delay(), options.duration());
                } catch (FileAlreadyExistsException taken) {
                    // The next number may be free.
                }
            }
        }

        @Override
        public void opened(Path file) {
            say("recording to " + file);
        }

        @Override
        public boolean wantsStop() {
            return false;
        }

        @Override
        public void ended(List<Pools.Summary> pools, List<String> notes) {
            notes.forEach(JvmOption::say);
            say("the recording has ended");
        }

        @Override
        public void failed(String why) {
            say(why);
        }

        private static void say(String text) {
            System.err.println("skua-agent: " + text);
        }
    }

    /**
     * {@code skua record}, which talks through the files of a folder. It writes {@code jar}, {@code out}, {@code millis}, {@code pid} and
     * perhaps {@code stop}. The agent writes {@code loaded}, {@code opened}, and then {@code ended} or {@code failed}.
     */
    record Command(Path folder, BooleanSupplier isKilled) implements Control {
        /** Changing classes throws their compiled code away, which slows the first jobs. */
        private static final Duration SETTLING = Duration.ofSeconds(1);

        /**
         * The file {@code pid} has the command's process id, and this JVM's as the command sees it. If that is not the
         * JVM's own, the two are in different containers, and the agent cannot watch the command.
         */
        static Command in(Path folder) {
            try {
                String[] ids = Files.readString(folder.resolve("pid")).split(" ", 2);
                boolean canWatch =
                        Long.parseLong(ids[1]) == ProcessHandle.current().pid();
                Optional<ProcessHandle> command = ProcessHandle.of(Long.parseLong(ids[0]));
                return new Command(
                        folder,
                        () -> canWatch && command.filter(ProcessHandle::isAlive).isEmpty());
            } catch (IOException unknown) {
                return new Command(folder, () -> false);
            }
        }

        @Override
        public Options prepare() throws IOException {
            write("loaded", List.of());
            return new Options(
                    Path.of(Files.readString(folder.resolve("out"))),
                    SETTLING,
                    Duration.ofMillis(Long.parseLong(Files.readString(folder.resolve("millis")))));
        }

        @Override
        public void opened(Path file) throws IOException {
            write("opened", List.of());
        }

        @Override
        public boolean wantsStop() {
            return Files.exists(folder.resolve("stop")) || isKilled.getAsBoolean();
        }

        /** A line for each pool and each note, with tabs between its fields. */
        @Override
        public void ended(List<Pools.Summary> pools, List<String> notes) throws IOException {
            if (isKilled.getAsBoolean()) {
                for (String name : List.of("jar", "out", "millis", "pid", "stop", "loaded", "opened", "")) {
                    Files.deleteIfExists(folder.resolve(name));
                }
                return;
            }
            write(
                    "ended",
                    Stream.concat(
                                    pools.stream()
                                            .map(pool -> "pool\t" + pool.name() + "\t"
                                                    + pool.kind().name().toLowerCase(Locale.ROOT) + "\t" + pool.size()
                                                    + "\t" + pool.count()),
                                    notes.stream().map(note -> "note\t" + note))
                            .toList());
        }

        @Override
        public void failed(String why) {
            try {
                write("failed", List.of(why));
            } catch (IOException unheard) {
                JvmOption.say(why);
            }
        }

        /** Writes by an atomic rename, so that {@code skua record} never reads a partly written file. */
        private void write(String name, List<String> lines) throws IOException {
            Files.move(
                    Files.write(folder.resolve("next"), lines), folder.resolve(name), StandardCopyOption.ATOMIC_MOVE);
        }
    }
}
