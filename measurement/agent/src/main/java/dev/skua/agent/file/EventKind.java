package dev.skua.agent.file;

import java.util.List;

/** The events of a recording. Their names and fields are a stored format. Each also has a start time and a duration. */
public enum EventKind {
    /** A job, from its submission to its end. Its first six fields are those that the library's own recorder writes. */
    JOB(
            "Job",
            new Field("pool", Type.TEXT),
            new Field("workers", Type.INT),
            new Field("number", Type.LONG),
            new Field("waitTime", Type.NANOS),
            new Field("runTime", Type.NANOS),
            new Field("cpuTime", Type.NANOS),
            new Field("id", Type.LONG),
            new Field("parent", Type.LONG),
            new Field("request", Type.BOOLEAN)),
    /** A job's wait for a job that it has submitted. */
    JOIN("Join", new Field("job", Type.LONG), new Field("child", Type.LONG)),
    /** The use of a connection, from asking for it to giving it back. The job is 0 if none was running. */
    HOLD(
            "Hold",
            new Field("pool", Type.TEXT),
            new Field("size", Type.INT),
            new Field("waitTime", Type.NANOS),
            new Field("job", Type.LONG),
            new Field("acquired", Type.BOOLEAN)),
    /** A sample that found a job waiting for a lock or a queue that other jobs use too. */
    BLOCKED("Blocked", new Field("job", Type.LONG), new Field("place", Type.TEXT)),
    /** What a pool is. See {@link dev.skua.agent.jobs.Pool.Facts}. */
    POOL(
            "Pool",
            new Field("pool", Type.TEXT),
            new Field("kind", Type.TEXT),
            new Field("ownThreads", Type.INT),
            new Field("reservedThreads", Type.INT),
            new Field("boundsReserveRequests", Type.BOOLEAN)),
    /** Something that the agent could not record, as a clause. */
    NOTE("Note", new Field("text", Type.TEXT)),
    /** The first event of a recording. */
    START("Start", new Field("cores", Type.INT));

    enum Type {
        BOOLEAN,
        INT,
        LONG,
        NANOS,
        TEXT
    }

    record Field(String name, Type type) {}

    /** The ids below this are left to the types of the fields. */
    private static final int FIRST_ID = 20;

    final String label;

    @SuppressWarnings("ImmutableEnumChecker") // List.of makes it so.
    final List<Field> fields;

    EventKind(String label, Field... fields) {
        this.label = label;
        this.fields = List.of(fields);
    }

    @SuppressWarnings("EnumOrdinal") // Each chunk of a file declares its own ids.
    int id() {
        return FIRST_ID + ordinal();
    }
}
