package approx.support;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The variables in scope while a random query is written, by what they hold. */
final class CypherNames {
    enum Kind {
        NODE,
        RELATIONSHIP,
        PATH,
        NODES,
        RELATIONSHIPS,
        NUMBER
    }

    private final Map<Kind, List<String>> names = new EnumMap<>(Kind.class);

    /** A scope inside this one. */
    CypherNames inner() {
        CypherNames inner = new CypherNames();
        names.forEach((kind, own) -> inner.names.put(kind, new ArrayList<>(own)));
        return inner;
    }

    void resetTo(CypherNames outer) {
        names.clear();
        names.putAll(outer.inner().names);
    }

    CypherNames add(Kind kind, String name) {
        names.computeIfAbsent(kind, first -> new ArrayList<>()).add(name);
        return this;
    }

    List<String> of(Kind... kinds) {
        List<String> all = new ArrayList<>();
        for (Kind kind : kinds) {
            all.addAll(names.getOrDefault(kind, List.of()));
        }
        return all;
    }
}
