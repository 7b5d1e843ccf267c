package dev.skua.cli.store;

import java.util.List;
import tools.jackson.databind.node.ObjectNode;

/** The results of one cell of a sweep, which counts its cells from 0. */
public record Cell(int index, List<ObjectNode> rows) {}
