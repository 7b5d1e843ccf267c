package dev.skua.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.skua.experiment.doubt.Doubt;
import dev.skua.runtime.Parallel;
import dev.skua.runtime.Recorder;
import dev.skua.runtime.Scheduler;
import dev.skua.runtime.SchedulerMetrics;
import dev.skua.runtime.Stats;
import dev.skua.runtime.StealPolicy;
import dev.skua.runtime.Task;
import dev.skua.runtime.Topology;
import dev.skua.runtime.WhenFull;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tools.jackson.databind.JsonNode;

/**
 * Holds what releases have promised: the library's types, the flags, and the fields of results. Each file in {@code
 * released} lists facts, one on a line, which must all still be true. Lines may be added, and never removed. A run leaves
 * today's facts in {@code target/surface}.
 */
class ReleasedSurfaceTest {
    private static final Path RELEASED = Path.of("src/test/resources/dev/skua/cli/released");

    private static final String LIVE =
            "compare --workers 4 --task sleep --mean-service 5ms --load 0.5 --duration 1500ms --out";

    /** A live result has its quiet figures only if stalls have left some jobs alone, which a busy host may not do at once. */
    private static final int LIVE_TRIES = 5;

    private static final List<String> COMMANDS = List.of(
            "predict --workers 2 --load 0.5",
            "predict --load 0.5 --until 2 --cluster [{},{speed=2}]",
            "simulate --workers 4 --load 0.5 --precision 0.05",
            "simulate --workers 4 --load 0.5 --precision 0.05 --capacity 3 --cluster [{},{speed=2}]",
            "tune --policy steal-one --load 0.5 --vary threshold",
            "plan --rate 2000/s --mean-service 4ms --p99 22ms --executor threadpool",
            "makespan --workers 4 --latency 10 --runs 5");

    private static void holds(String file, Set<String> facts) throws IOException {
        Files.write(Files.createDirectories(Path.of("target/surface")).resolve(file), facts);
        assertThat(Files.readAllLines(RELEASED.resolve(file)))
                .isNotEmpty()
                .filteredOn(fact -> !facts.contains(fact))
                .as("released, and no longer true")
                .isEmpty();
    }

    @Test
    void theLibraryKeepsItsTypesAndMembers() throws IOException {
        Set<String> facts = new TreeSet<>();
        Stream.of(
                        Parallel.class,
                        Recorder.class,
                        Scheduler.class,
                        SchedulerMetrics.class,
                        Stats.class,
                        StealPolicy.class,
                        Task.class,
                        Topology.class,
                        WhenFull.class)
                .flatMap(type -> Stream.concat(Stream.of(type), Arrays.stream(type.getClasses())))
                .forEach(type -> describe(type, facts));
        holds("library.txt", facts);
    }

    private static void describe(Class<?> type, Set<String> facts) {
        // Only later versions of Java print that word.
        facts.add(type.toGenericString().replace("sealed ", ""));
        if (!type.isSealed()) {
            facts.add(type.getName() + " is not sealed");
        }
        addSupertypes(type.getName(), type, facts);
        List<Executable> members = Stream.<Executable[]>of(
                        type.getMethods(), type.getDeclaredMethods(), type.getDeclaredConstructors())
                .flatMap(Arrays::stream)
                .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
                .filter(member -> !member.isSynthetic() && member.getDeclaringClass() != Object.class)
                .toList();
        for (Executable member : members) {
            // It does not matter to a caller which class declares a method, or whether it is synchronized.
            String owner =
                    member instanceof Method ? member.getDeclaringClass().getTypeName() + "." + member.getName() : "";
            String signature = member.toGenericString()
                    .replace("public default ", "public ")
                    .replace("synchronized ", "");
            facts.add(
                    type.getName() + ": " + (owner.isEmpty() ? signature : signature.replace(owner, member.getName())));
        }
        // One more would break every class that users have derived.
        facts.add(type.getName() + " leaves to subclasses: "
                + members.stream()
                        .filter(member -> Modifier.isAbstract(member.getModifiers()))
                        .map(Executable::getName)
                        .collect(Collectors.toCollection(TreeSet::new)));
    }

    private static void addSupertypes(String name, Class<?> type, Set<String> facts) {
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
                .forEach(parent -> {
                    facts.add(name + " is a " + parent.getName());
                    addSupertypes(name, parent, facts);
                });
    }

    @Test
    void everyDoubtKeepsItsCode() throws IOException {
        List<String> codes = codes(Doubt.class).toList();
        assertThat(codes).doesNotHaveDuplicates();
        holds("codes.txt", new TreeSet<>(codes));
    }

    /** A record that wraps another doubt may have that one's code, and then has none of its own. */
    private static Stream<String> codes(Class<? extends Doubt> kind) {
        if (kind.isEnum()) {
            return Arrays.stream(kind.getEnumConstants()).map(Doubt::code);
        } else if (Arrays.stream(kind.getDeclaredMethods())
                        .anyMatch(method -> method.getName().equals("code"))
                && kind != Doubt.class) {
            return kind.isRecord() ? Stream.of() : Stream.of(Doubt.codeOf(kind));
        }
        return kind.isRecord()
                ? Stream.of(Doubt.codeOf(kind))
                : Arrays.stream(kind.getPermittedSubclasses()).flatMap(each -> codes(each.asSubclass(Doubt.class)));
    }

    @Test
    void everyCommandKeepsItsFlags() throws IOException {
        Set<String> facts = new TreeSet<>();
        for (Command command : Commands.all()) {
            String name = command.spec.name();
            command.spec.optionsMap().forEach((flag, option) -> facts.add(name + " " + flag + " " + option.arity()));
            command.spec.positionalParameters().forEach(words -> facts.add(name + " words " + words.arity()));
        }
        holds("flags.txt", facts);
    }

    @Test
    void everyEngineKeepsItsFields(@TempDir Path folder) throws IOException {
        Set<String> facts = new TreeSet<>();
        COMMANDS.forEach(command -> addResults(command, Run.json(command), facts));
        List<String> released = Files.readAllLines(RELEASED.resolve("fields.txt"));
        for (int tries = 0; tries < LIVE_TRIES && !facts.containsAll(released); tries++) {
            addResults(LIVE, Run.json(LIVE, folder.resolve("try" + tries)), facts);
        }
        holds("fields.txt", facts);
    }

    private static void addResults(String command, JsonNode rows, Set<String> facts) {
        rows.forEach(row ->
                addFields(command.split(" ", 2)[0] + " " + row.path("engine").asString() + " ", row, facts));
    }

    private static void addFields(String path, JsonNode node, Set<String> facts) {
        facts.add(path + " " + node.getNodeType());
        if (node.isArray()) {
            node.forEach(element -> addFields(path + "[]", element, facts));
        } else {
            node.properties().forEach(field -> addFields(path + "." + field.getKey(), field.getValue(), facts));
        }
    }
}
