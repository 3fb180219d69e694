// A dashboard from samples. On a graph as small as that of 01-first-steps.cypher, Neo4j is often quicker and the result exact.

// What is there to show?
CALL approx.schema()
YIELD entity, name, count, properties, connects, missedBelow;

// Tiles: one row with several figures.
CALL approx.run('MATCH (m:Member) RETURN count(*) AS members, round(avg(m.age), 1) AS age, percentileDisc(m.age, 0.9) AS p90',
                {valueRange: {age: [0, 120]}})
YIELD answer, lower, upper, exact;

// A bar chart with error bars.
CALL approx.run('MATCH (a:Member)-[:FOLLOWS]->()-[:FOLLOWS]->(c)
                 RETURN a.age / 20 * 20 AS band, count(*) AS reach, avg(c.age) AS age ORDER BY band', {relativeError: 0.1})
YIELD answer, lower, upper, unseenGroup
RETURN answer.band, answer.reach, lower.reach, upper.reach, answer.age, unseenGroup;

// A share, in percent.
CALL approx.run('MATCH (a:Member)-[:FOLLOWS]->(b) RETURN round(100.0 * count(CASE WHEN b.age > a.age THEN 1 END) / count(*)) AS older')
YIELD answer, lower, upper
RETURN answer.older, lower.older, upper.older;

// A histogram of degrees.
CALL approx.run('MATCH (m:Member) OPTIONAL MATCH (m)<-[f:FOLLOWS]-() WITH m, count(f) AS followers
                 RETURN followers, count(*) AS members ORDER BY followers')
YIELD answer, lower, upper
RETURN answer.followers, answer.members, lower.members, upper.members;

// The ten most followed. Group by the node, and take its properties behind the LIMIT.
CALL approx.run('MATCH ()-[:FOLLOWS]->(m) WITH m, count(*) AS followers ORDER BY followers DESC LIMIT 10
                 RETURN m.number AS member, followers')
YIELD answer
RETURN answer.member, answer.followers;

// A chart that sharpens while it is watched: one row for each round, until it is exact.
CALL approx.refine('MATCH (a:Member)-[:FOLLOWS*3]->(b) RETURN b.age < 40 AS young, count(*) AS paths')
YIELD rows, error, computeMillis
RETURN error, computeMillis, [row IN rows | row.answer] AS bars;

// When you are done with the examples:
MATCH (n:Member) DETACH DELETE n;
