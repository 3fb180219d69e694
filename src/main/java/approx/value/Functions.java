package approx.value;

import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** The catalogue of named functions. To add one, give it a constant in one of the enums listed here. */
public final class Functions {
    private Functions() {}

    /** The functions by name, in any case. */
    public static Map<String, NamedFunction> byName(ZoneId defaultZone) {
        List<NamedFunction> all = new ArrayList<>(List.of(ScalarFunction.values()));
        all.addAll(List.of(EntityFunction.values()));
        all.addAll(List.of(SpanFunction.values()));
        for (TemporalType type : TemporalType.values()) {
            all.add(new InstantFunction(type, defaultZone));
            all.add(new Truncation(type, defaultZone));
        }
        Map<String, NamedFunction> byName = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        all.forEach(function -> byName.put(function.symbol(), function));
        return byName;
    }
}
