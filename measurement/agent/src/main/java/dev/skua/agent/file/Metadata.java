package dev.skua.agent.file;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The event that declares the types of a chunk: a table of strings, and then a tree of elements that refer to it. */
final class Metadata {
    private static final int EVENT_ID = 0;

    /**
     * The id of these declarations. The JDK's reader skips a chunk's declarations if their id equals that of the
     * previous ones. The JDK's own ids count from 1, so this one is far from them.
     */
    private static final long VERSION = 0x536b7561_0001L;

    private static final String BOOLEAN = "2";
    private static final String INT = "3";
    private static final String LONG = "4";
    private static final String STRING = "5";
    private static final String LABEL = "6";
    private static final String TIMESTAMP = "7";
    private static final String TIMESPAN = "8";
    private static final String CONTENT_TYPE = "9";
    private static final String ANNOTATION = "java.lang.annotation.Annotation";

    /**
     * A node of the tree. The attributes alternate between names and values, as in {@code "name", "int", "id", "3"}.
     */
    private record Element(String name, List<String> attributes, List<Element> children) {
        Element(String name, String... attributes) {
            this(name, List.of(attributes), new ArrayList<>());
        }

        Element with(Element child) {
            children.add(child);
            return this;
        }
    }

    private Metadata() {}

    static ByteBuffer event() {
        Element root = new Element("root").with(types()).with(new Element("region", "locale", "en", "gmtOffset", "0"));
        Map<String, Integer> strings = new LinkedHashMap<>();
        List<Integer> tree = new ArrayList<>();
        flatten(root, strings, tree);
        EventBuffer event = new EventBuffer().begin(EVENT_ID, 0, 0).put(VERSION).put(strings.size());
        strings.keySet().forEach(event::put);
        tree.forEach(event::put);
        event.commit();
        return event.drain();
    }

    private static Element types() {
        Element types = new Element("metadata")
                .with(new Element("class", "name", "boolean", "id", BOOLEAN))
                .with(new Element("class", "name", "int", "id", INT))
                .with(new Element("class", "name", "long", "id", LONG))
                .with(new Element("class", "name", "java.lang.String", "id", STRING))
                .with(annotationType("jdk.jfr.Label", LABEL))
                .with(type("jdk.jfr.ContentType", CONTENT_TYPE, ANNOTATION))
                .with(annotationType("jdk.jfr.Timestamp", TIMESTAMP)
                        .with(new Element("annotation", "class", CONTENT_TYPE)))
                .with(annotationType("jdk.jfr.Timespan", TIMESPAN)
                        .with(new Element("annotation", "class", CONTENT_TYPE)));
        for (EventKind kind : EventKind.values()) {
            Element type = type("dev.skua." + kind.label, String.valueOf(kind.id()), "jdk.jfr.Event")
                    .with(annotation(LABEL, kind.label))
                    .with(field("startTime", LONG).with(annotation(TIMESTAMP, "TICKS")))
                    .with(field("duration", LONG).with(annotation(TIMESPAN, "TICKS")));
            kind.fields.forEach(field -> type.with(field(field)));
            types.with(type);
        }
        return types;
    }

    private static Element type(String name, String id, String superType) {
        return new Element("class", "name", name, "id", id, "superType", superType);
    }

    private static Element annotationType(String name, String id) {
        return type(name, id, ANNOTATION).with(field("value", STRING));
    }

    private static Element annotation(String type, String value) {
        return new Element("annotation", "class", type, "value", value);
    }

    private static Element field(EventKind.Field field) {
        return switch (field.type()) {
            case BOOLEAN -> field(field.name(), BOOLEAN);
            case INT -> field(field.name(), INT);
            case LONG -> field(field.name(), LONG);
            case NANOS -> field(field.name(), LONG).with(annotation(TIMESPAN, "NANOSECONDS"));
            case TEXT -> field(field.name(), STRING);
        };
    }

    private static Element field(String name, String type) {
        return new Element("field", "name", name, "class", type).with(annotation(LABEL, name));
    }

    private static void flatten(Element element, Map<String, Integer> strings, List<Integer> tree) {
        tree.add(strings.computeIfAbsent(element.name, text -> strings.size()));
        tree.add(element.attributes.size() / 2);
        element.attributes.forEach(attribute -> tree.add(strings.computeIfAbsent(attribute, text -> strings.size())));
        tree.add(element.children.size());
        element.children.forEach(child -> flatten(child, strings, tree));
    }
}
