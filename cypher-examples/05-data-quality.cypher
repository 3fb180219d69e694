// Rules about the whole graph. "False" is always certain, and comes with a counter-example.

// Does every member follow somebody?
CALL approx.test('RETURN NOT EXISTS { MATCH (m:Member) WHERE NOT (m)-[:FOLLOWS]->() }')
YIELD holds, certain, reason;

// Is everybody under 70? The witness is somebody who is not.
CALL approx.test('RETURN NOT EXISTS { MATCH (m:Member) WHERE m.age >= 70 }')
YIELD holds, witness, reason;

// A rule as a formula. With eps 0, a single exception would be found.
CALL approx.test('q() := forall x: Member(x) -> exists>=2 y: FOLLOWS(y, x)', {eps: 0})
YIELD holds, certain, probes;
