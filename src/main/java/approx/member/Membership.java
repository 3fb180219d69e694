package approx.member;

import approx.call.AllowedValues;
import approx.call.Branches;
import approx.call.Call;
import approx.logic.Term;
import approx.oracle.ApproxException;
import approx.oracle.EntityCursor;
import approx.oracle.EntityKind;
import approx.oracle.Graph;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.neo4j.values.AnyValue;
import org.neo4j.values.storable.Values;
import org.neo4j.values.virtual.NodeValue;
import org.neo4j.values.virtual.RelationshipValue;
import org.neo4j.values.virtual.VirtualNodeValue;
import org.neo4j.values.virtual.VirtualRelationshipValue;

/** Tells whether tuples are rows of one query (Theorem 7.6). It keeps its plans and cursors from one to the next. */
public final class Membership {
    private final Graph unbounded;
    private final List<String> columns;
    private final List<BranchCheck> checks = new ArrayList<>();
    private final EntityCursor node;
    private final EntityCursor relationship;

    /** For each column, the kind of entity that all branches give there unless they give null, or null. */
    private final List<@Nullable EntityKind> kinds = new ArrayList<>();

    private final BitSet nullable = new BitSet();

    /** A "no" is always certain: a sentence is rejected only on evidence. */
    public enum Answer {
        NO,
        ASSUMED,
        YES
    }

    public Membership(Call call) {
        unbounded = call.unbounded();
        columns = call.prepared().query().columns();
        node = unbounded.nodeCursor();
        relationship = unbounded.relationshipCursor();
        List<Branches.Branch> branches = new Branches(call, false, null).all();
        branches.forEach(branch -> checks.add(new BranchCheck(call.graph(), branch)));
        for (int column = 0; column < columns.size(); column++) {
            Set<@Nullable EntityKind> seen = new LinkedHashSet<>();
            for (Branches.Branch branch : branches) {
                Term term = branch.source().projections().get(column);
                if (term instanceof Term.Constant constant && constant.value() == Values.NO_VALUE) {
                    nullable.set(column);
                } else {
                    seen.add(
                            term instanceof Term.Variable variable
                                    ? variable.variable().entityKind()
                                    : null);
                }
            }
            kinds.add(seen.size() == 1 ? seen.iterator().next() : null);
        }
    }

    /** @param tuple a map by column name, or a list in column order */
    public Answer check(@Nullable AnyValue tuple) {
        AnyValue[] values = new TupleColumns(columns).values(tuple == null ? Values.NO_VALUE : tuple);
        for (int column = 0; column < values.length; column++) {
            EntityKind kind = kinds.get(column);
            values[column] = kind == null ? values[column] : ElementIds.entity(unbounded, kind, values[column]);
            checkKindAndOrigin(column, values[column]);
        }
        Answer best = Answer.NO;
        for (int i = 0; i < checks.size() && best != Answer.YES; i++) {
            Answer answer = checks.get(i).check(values);
            best = answer == Answer.NO ? best : answer;
        }
        for (int column = 0; column < values.length && best == Answer.NO; column++) {
            checkExists(column, values[column]);
        }
        return best;
    }

    private void checkKindAndOrigin(int column, AnyValue value) {
        EntityKind kind = kinds.get(column);
        if (kind != null && BranchCheck.idOf(kind, value) < 0 && !(nullable.get(column) && value == Values.NO_VALUE)) {
            throw wrong(
                    column,
                    "must be a " + (kind == EntityKind.NODE ? "node" : "relationship") + ", but is "
                            + AllowedValues.show(value) + ". Pass one of this database, or its element id.");
        }
        // Inside one query an entity is a bare id. Only one that was passed in can come from elsewhere.
        if ((value instanceof NodeValue whole
                        && unbounded.idOf(EntityKind.NODE, whole.elementId()).isEmpty())
                || (value instanceof RelationshipValue link
                        && unbounded
                                .idOf(EntityKind.RELATIONSHIP, link.elementId())
                                .isEmpty())) {
            throw wrong(column, "belongs to another database. Match it in this one first.");
        }
    }

    private void checkExists(int column, AnyValue value) {
        if ((value instanceof VirtualNodeValue given && !node.seek(given.id()))
                || (value instanceof VirtualRelationshipValue link && !relationship.seek(link.id()))) {
            throw wrong(column, "has been deleted. Leave deleted nodes and relationships out before the call.");
        }
    }

    private ApproxException wrong(int column, String problem) {
        return new ApproxException("The value of " + columns.get(column) + " in tuple " + problem);
    }
}
