// Counts with an interval.

// Within 5%, 99 times in 100.
CALL approx.count('MATCH (a)-[:FOLLOWS]->()-[:FOLLOWS]->(c) WHERE NOT (a)-[:FOLLOWS]->(c) RETURN count(*)')
YIELD estimate, lower, upper, probes;

// Pairs of strangers: hundreds of millions, counted exactly without walking them.
CALL approx.count('MATCH (a:Member), (b:Member) WHERE NOT (a)--(b) RETURN count(*)', {relativeError: 0})
YIELD count, exact;

// The best interval that 200 ms can buy, for a total above a list.
CALL approx.count('MATCH (a)-[:FOLLOWS*1..4]->(b) WHERE a.age = b.age', {relativeError: 0.01, timeLimitMs: 200})
YIELD estimate, lower, upper, converged, warnings;
