package approx.procedure;

import approx.call.Config;
import approx.call.Evaluation;
import approx.call.Operation;
import approx.member.DelegatedMembership;
import approx.member.Membership;
import approx.store.StatementLocal;
import approx.store.StoreState;
import approx.value.Interchangeable;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.neo4j.kernel.api.KernelTransaction;
import org.neo4j.kernel.internal.GraphDatabaseAPI;
import org.neo4j.values.AnyValue;

/**
 * The plans and cursors of one statement's calls of {@code approx.member}, which under UNWIND come once a row. Any
 * commit or own write discards them, as it may change a verdict or add a name.
 */
final class MemberSessions implements AutoCloseable {
    static final StatementLocal<MemberSessions> OPEN = new StatementLocal<>();

    private static final int MOST_SESSIONS = 8;

    private final GraphDatabaseAPI database;
    private final KernelTransaction transaction;
    private final StoreState.Reader states;
    private final List<Session> sessions = new ArrayList<>();
    private @Nullable StoreState state;

    private record Session(
            @Nullable String query,
            AnyValue config,
            Invocation invocation,
            Function<@Nullable AnyValue, Membership.Answer> check,
            List<String> warnings) {}

    private MemberSessions(GraphDatabaseAPI database, KernelTransaction transaction) {
        this.database = database;
        this.transaction = transaction;
        this.states = new StoreState.Reader(database, transaction);
    }

    static MemberSessions of(GraphDatabaseAPI database, KernelTransaction transaction) {
        return OPEN.get(transaction, () -> new MemberSessions(database, transaction));
    }

    MemberProcedure.Row check(@Nullable String query, @Nullable AnyValue tuple, AnyValue config) {
        StoreState now = states.read();
        if (!now.equals(state) || !now.settled()) {
            close();
            state = now;
        }
        Session session = session(query, config);
        session.invocation().restartClock();
        Membership.Answer answer = session.check().apply(tuple);
        return new MemberProcedure.Row(
                answer != Membership.Answer.NO, answer != Membership.Answer.ASSUMED, session.warnings());
    }

    private Session session(@Nullable String query, AnyValue config) {
        for (Session session : sessions) {
            if (Objects.equals(session.query(), query) && Interchangeable.values(session.config(), config)) {
                return session;
            }
        }
        if (sessions.size() == MOST_SESSIONS) {
            sessions.remove(0).invocation().close();
        }
        Invocation invocation = new Invocation(database, transaction, Config.of(Operation.MEMBER, config));
        Session session = invocation.keptOpen(open -> start(query, config, open));
        sessions.add(session);
        return session;
    }

    private static Session start(@Nullable String query, AnyValue config, Invocation invocation) {
        Evaluation evaluation = invocation.evaluation(query);
        if (evaluation instanceof Evaluation.Native own) {
            return new Session(query, config, invocation, new Membership(own.call())::check, List.of());
        }
        DelegatedMembership membership = evaluation instanceof Evaluation.Whole whole
                ? new DelegatedMembership(whole)
                : new DelegatedMembership((Evaluation.Delegated) evaluation);
        return new Session(query, config, invocation, membership::check, membership.warnings());
    }

    @Override
    public void close() {
        sessions.forEach(session -> session.invocation().close());
        sessions.clear();
    }
}
