package dev.skua.agent.weaving;

import java.util.List;

/**
 * A library and its probes. Where a class loader has a version in which any probe finds no method, none of them is applied.
 *
 * @param name completes "the agent knows", as in "Jetty 12"
 */
public record Library(String name, List<Probe> probes) {
    public Library(String name, Probe... probes) {
        this(name, List.of(probes));
    }
}
