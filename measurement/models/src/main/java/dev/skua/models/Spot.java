package dev.skua.models;

/**
 * The location of one job. Thieves take the oldest waiting jobs, and the job in service keeps position 1.
 *
 * @param worker the number of its worker's state
 * @param position its place in that worker's queue or, if it {@code travels}, in the batch on its way there
 */
record Spot(int worker, int position, boolean travels) {
    /** A change of a worker's state, in which it may finish a job, and may give {@code given} tasks to a worker that ends in {@code taker}. */
    record Move(int to, boolean finishes, int given, int taker) {
        static Move of(PopulationModel.Solo solo) {
            return alone(solo.to(), solo.cause());
        }

        static Move alone(int to, Transitions.Cause cause) {
            return new Move(to, cause == Transitions.Cause.SERVICE_END, 0, 0);
        }

        static Move ofTrier(PopulationModel.Pair pair) {
            return new Move(
                    pair.to(),
                    pair.cause() == Transitions.Cause.SERVICE_END,
                    Math.max(0, -pair.moved()),
                    pair.moved() < 0 ? pair.otherTo() : 0);
        }

        static Move ofPartner(PopulationModel.Pair pair) {
            return new Move(pair.otherTo(), false, Math.max(0, pair.moved()), pair.moved() > 0 ? pair.to() : 0);
        }
    }

    boolean isInService() {
        return position == 1 && !travels;
    }

    /** Whether the move gives this waiting job to another worker. */
    boolean isTakenBy(Move move, PopulationModel model) {
        return !travels && position <= givenJobs(move, model) + 1;
    }

    private static int givenJobs(Move move, PopulationModel model) {
        return model.system.rules().movesChildren() ? 0 : move.given();
    }

    /** Where a waiting job is after a move of its worker. */
    Spot after(Move move, PopulationModel model) {
        int given = givenJobs(move, model);
        if (travels) {
            return model.states.get(move.to()).flight() == 0
                    ? new Spot(move.to(), model.states.get(worker).load() + position, false)
                    : new Spot(move.to(), position, true);
        } else if (!isTakenBy(move, model)) {
            return new Spot(move.to(), position - given - (move.finishes() ? 1 : 0), false);
        } else if (model.system.rules().transferDelay() > 0) {
            return new Spot(move.taker(), position - 1, true);
        }
        return new Spot(move.taker(), model.states.get(move.taker()).load() - given + position - 1, false);
    }
}
