// Random matches without ORDER BY rand().

// Five matches, each as likely as any other.
CALL approx.sample('MATCH (a:Member)-[:FOLLOWS]->(b) WHERE a.age > b.age RETURN a.number AS a, b.number AS b', 5)
YIELD answer
RETURN answer.a AS older, answer.b AS younger;

// A seed gives the same five again. Values go into params, never into the text.
CALL approx.sample('MATCH (m:Member) WHERE m.age >= $age RETURN m', 5, {params: {age: 65}, randomSeed: 7})
YIELD answer
RETURN answer.m.number AS number;

// A statistic from a sample: the mean gap in age between a member and those they follow.
CALL approx.sample('MATCH (a)-[:FOLLOWS]->(b) RETURN abs(a.age - b.age) AS gap', 1000)
YIELD answer
RETURN avg(answer.gap) AS meanGap;
