// Each column is a parameter of the manual's statements.
CALL approx.enumerate('MATCH (m:Member) RETURN m', 0, 0) YIELD cursor
RETURN cursor, 'MATCH (a:Member)-[:FOLLOWS]->(b) RETURN a, b' AS query, 0 AS part
LIMIT 1
