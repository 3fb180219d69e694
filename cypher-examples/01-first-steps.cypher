// First steps. Examples 01 to 07 and 09 use the graph that this file creates; paste one statement at a time.

// 20,000 members of a club. Each follows the next two, and one more further on.
UNWIND range(0, 19999) AS i
CREATE (m:Member {number: i, age: 18 + (i * 7) % 60})
WITH collect(m) AS members
UNWIND range(0, 19999) AS i
UNWIND [1, 2, 3 + (i * i) % 97] AS step
WITH members[i] AS a, members[(i + step) % 20000] AS b
CREATE (a)-[:FOLLOWS]->(b);

RETURN approx.version();

// Ten triangles from anywhere in the graph. Browser draws them.
CALL approx.enumerate('MATCH (a)-[:FOLLOWS]->(b)-[:FOLLOWS]->(c)<-[:FOLLOWS]-(a) RETURN a, b, c')
YIELD answer
RETURN answer.a, answer.b, answer.c LIMIT 10;

// About how many there are.
CALL approx.count('MATCH (a)-[:FOLLOWS]->(b)-[:FOLLOWS]->(c)<-[:FOLLOWS]-(a) RETURN count(*)')
YIELD estimate, lower, upper;

// Whether these three form one.
MATCH (a:Member {number: 1}), (b:Member {number: 2}), (c:Member {number: 3})
CALL approx.member('MATCH (a)-[:FOLLOWS]->(b)-[:FOLLOWS]->(c)<-[:FOLLOWS]-(a) RETURN a, b, c', [a, b, c])
YIELD member
RETURN member;

// How a query is answered, and what is misspelt in it.
CALL approx.explain('MATCH (a:Membr)-[:FOLLOWS]->(b) WHERE NOT (b)-[:FOLLOWS]->(a) RETURN a, b')
YIELD plan, warnings;
