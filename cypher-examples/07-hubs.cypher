// Graphs with hubs.

// A star that every other member follows.
CREATE (star:Star)
WITH star
MATCH (m:Member) WHERE m.number % 2 = 0
CREATE (m)-[:FOLLOWS]->(star);

// The median is small and the largest degree is not.
CALL approx.degrees() YIELD p50, p99, largestSeen, exact;

// Nearly all pairs that follow the same node follow the star. The count finds that without being told.
CALL approx.count('MATCH (a)-[:FOLLOWS]->()<-[:FOLLOWS]-(b) RETURN count(*)')
YIELD estimate, lower, upper;

// The same on the graph without its hubs. A declared degree also makes the interval a theorem.
CALL approx.count('MATCH (a)-[:FOLLOWS]->()<-[:FOLLOWS]-(b) RETURN count(*)', {maxDegree: 20, onHub: 'skip'})
YIELD estimate, lower, upper, proved;

// Remove the hubs again.
MATCH (n:Star) DETACH DELETE n;
