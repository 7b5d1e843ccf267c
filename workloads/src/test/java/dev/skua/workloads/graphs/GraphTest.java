package dev.skua.workloads.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.skua.workloads.files.BadFileException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GraphTest {
    private static final String WORKFLOW = """
            {"workflow": {"execution": {"tasks": [{"id": "a", "runtimeInSeconds": 2.5}, {"id": "b", "runtimeInSeconds": 0}, {"id": "c", "runtimeInSeconds": 4}]},
             "specification": {"tasks": [{"id": "a", "children": ["c"]}, {"id": "b", "children": []}, {"id": "c", "parents": ["a", "b"]}]}}}
            """;

    @TempDir
    Path folder;

    private TaskGraph read(String json) throws IOException {
        return GraphReader.read(Files.writeString(folder.resolve("g.json"), json));
    }

    @Test
    void everyFormatGivesTheSameGraph() throws IOException {
        String tasks =
                "[{'start_time':1,'end_time':3.5,'children':[2]},{'start_time':7,'end_time':7,'children':[2],'work':null},{'start_time':0,'end_time':4,'children':[]}]";
        String old =
                "{'workflow':{'jobs':[{'name':'a','id':'1','runtime':2.5},{'name':'b','runtime':0},{'name':'c','runtime':4,'parents':['a','b']}]}}";
        for (String json : List.of(WORKFLOW, tasks, "\uFEFF{'duration':9,'tasks_logs':" + tasks + "}", old)) {
            TaskGraph graph = read(json.replace('\'', '"'));
            assertThat(graph.parentCounts()).containsExactly(0, 0, 2);
            assertThat(graph.work()).isEqualTo(6.5);
            assertThat(graph.criticalPath()).isEqualTo(6.5);
        }
    }

    @Test
    void faultsAreNamed() {
        assertThatThrownBy(() -> read(WORKFLOW.replace("\"children\": []", "\"parents\": [\"c\"]")))
                .hasMessageContainingAll("cycle", "'b' -> 'c'");
        assertThatThrownBy(() -> read(WORKFLOW.replace("[\"c\"]", "[\"z\"]")))
                .hasMessageContaining("'z' is referred to, but is missing");
        assertThatThrownBy(() -> read(WORKFLOW.replace(", \"runtimeInSeconds\": 4", "")))
                .hasMessageContaining("'c' has no run time");
        assertThatThrownBy(() -> read("[{\"start_time\":0,\"end_time\":1,\"children\":[5]}]"))
                .hasMessageContaining("task 0 has the child 5, which is missing");
        assertThatThrownBy(() -> read("{\"tasks_logs\":\n[{")).hasMessageContaining("g.json:2: not valid JSON");
        assertThatThrownBy(() -> read("{}")).hasMessageContaining("neither");
        assertThatThrownBy(() -> read("[".repeat(100_000))).isInstanceOf(BadFileException.class);
    }

    @Test
    void generatedGraphsHaveTheirWorkAndShape() {
        assertThat(Graphs.binaryTree(150, 3, () -> {}).criticalPath()).isCloseTo(40, within(1e-9));
        assertThat(Graphs.forkJoin(220, 3, () -> {}).criticalPath()).isCloseTo(70, within(1e-9));
        assertThat(Graphs.mergeSort(32, 3, () -> {}).criticalPath()).isCloseTo(1 + 2 + 4 + 8, within(1e-9));
        assertThat(List.of(
                        Graphs.binaryTree(7, 5, () -> {}),
                        Graphs.forkJoin(7, 5, () -> {}),
                        Graphs.mergeSort(7, 5, () -> {})))
                .allSatisfy(graph -> assertThat(graph.work()).isCloseTo(7, within(1e-9)));
    }
}
