package dev.skua.planner.traffic;

/** The jobs of other traffic, at a multiple of its speed. */
record FasterTraffic(Traffic base, double speed) implements Traffic {
    @Override
    public int jobs() {
        return base.jobs();
    }

    @Override
    public double span() {
        return base.span() / speed;
    }

    @Override
    public double meanSize() {
        return base.meanSize();
    }

    @Override
    public int versions() {
        return base.versions();
    }

    @Override
    public void play(int version, Sink sink) {
        double squeeze = 1 / speed;
        base.play(version, (arrival, size, id) -> sink.accept(arrival * squeeze, size, id));
    }
}
