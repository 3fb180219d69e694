// The running example of Adler and Fahey, "Towards Approximate Query Enumeration with Sublinear Preprocessing Time":
// the pairs of type t1, or else those of type t2 if the graph has no t1. Run it on an empty database.

// N1 is a tree of eight nodes, whose centres are at places 0 and 1. N2 joins two of its leaves, N3 two more.
UNWIND [{shape: 1, copies: 1}, {shape: 2, copies: 30000}, {shape: 3, copies: 10}] AS part
UNWIND range(1, part.copies) AS copy
CREATE (x {shape: part.shape, place: 0})-[:E]->({shape: part.shape, place: 1}),
       (x)-[:E]->(left), (left)-[:E]->(a), (left)-[:E]->(b),
       (x)-[:E]->(right), (right)-[:E]->(c), (right)-[:E]->(d)
FOREACH (closed IN CASE WHEN part.shape >= 2 THEN [1] ELSE [] END | CREATE (a)-[:E]->(b))
FOREACH (closed IN CASE WHEN part.shape = 3 THEN [1] ELSE [] END | CREATE (c)-[:E]->(d));

// One N1 among 30,000 N2. The only true answer is the pair in N1, but three edits would make each N2 pair one. So N2
// pairs may come, with certain = false, until the N1 is met. N3 never comes.
MATCH (x {place: 0})-->(y {place: 1}) WHERE x.shape < 3
WITH x.shape AS shape, collect([x, y])[0] AS pair ORDER BY shape
WITH collect(approx.typeOf(pair, 2, {directed: false})) AS types
CALL approx.enumerate(
  'q(x, y) := sph($t1, x, y) or (sph($t2, x, y) and not exists z, w: sph($t1, z, w))',
  0.01, 0.001, {params: {t1: types[0], t2: types[1]}, randomSeed: 1})
YIELD answer, certain
RETURN answer.x.shape AS shape, certain, count(*) AS pairs;

// Turn a third of the N2 into N1.
MATCH (x {shape: 2, place: 0})-->(y {place: 1}), (x)-->(left)-->(a)-[extra]->(b)<--(left)
WITH x, y, extra LIMIT 10000
DELETE extra
SET x.shape = 1, y.shape = 1;

// Now the sample finds an N1 at once. Only the N1 pairs come, and all are certain.
MATCH (x {place: 0})-->(y {place: 1}) WHERE x.shape < 3
WITH x.shape AS shape, collect([x, y])[0] AS pair ORDER BY shape
WITH collect(approx.typeOf(pair, 2, {directed: false})) AS types
CALL approx.enumerate(
  'q(x, y) := sph($t1, x, y) or (sph($t2, x, y) and not exists z, w: sph($t1, z, w))',
  0.01, 0.001, {params: {t1: types[0], t2: types[1]}, randomSeed: 1})
YIELD answer, certain
RETURN answer.x.shape AS shape, certain, count(*) AS pairs;
