// Pages of a random order, without repeats and with no state on the server.

// The first page. Keep the cursor of its last row.
CALL approx.enumerate('MATCH (m:Member) WHERE m.age < 30 RETURN m.number AS number', 0, 0)
YIELD answer, cursor
RETURN answer.number AS number, cursor LIMIT 5;

// The next page passes that cursor as after. An application would send it as a parameter; here one statement does both.
WITH 'MATCH (m:Member) WHERE m.age < 30 RETURN m.number AS number' AS query
CALL approx.enumerate(query, 0, 0) YIELD answer, cursor
WITH query, answer, cursor LIMIT 5
WITH query, collect(answer.number) AS firstPage, last(collect(cursor)) AS after
CALL approx.enumerate(query, 0, 0, {after: after}) YIELD answer
WITH firstPage, answer LIMIT 5
RETURN firstPage, collect(answer.number) AS secondPage;

// An export in four parts, which four callers could each take one of.
UNWIND range(0, 3) AS part
CALL approx.enumerate('MATCH (a)-[:FOLLOWS]->(b) RETURN a, b', 0, 0, {partition: part, partitions: 4, order: 'store'})
YIELD answer
RETURN part, count(answer) AS rows;
