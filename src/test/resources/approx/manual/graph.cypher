// The graph on which the manual's statements are run. It needs whatever they name.

UNWIND range(0, 599) AS i
CREATE (m:Member {number: i, age: 18 + i * 7 % 60})
WITH collect(m) AS members
UNWIND range(0, 599) AS i
UNWIND [1, 2, 3 + i * i % 17] AS step
WITH members[i] AS a, members[(i + step) % 600] AS b
CREATE (a)-[:FOLLOWS]->(b);

UNWIND range(0, 599) AS i
CREATE (p:Person {name: 'Person ' + i, age: 18 + i * 7 % 60, city: 'City ' + i % 7})
WITH collect(p) AS people
UNWIND range(0, 599) AS i
UNWIND [1, 2, 3 + i * i % 17] AS step
WITH people[i] AS a, people[(i + step) % 600] AS b
CREATE (a)-[:KNOWS {since: 1990 + a.age % 30}]->(b);

UNWIND range(0, 9) AS i
CREATE (c:Company {name: 'Company ' + i})
WITH c, i
MATCH (p:Person) WHERE p.age % 12 = i
CREATE (p)-[:WORKS_AT]->(c);

UNWIND range(0, 19) AS i
CREATE (s:Shop {sid: i, open: true})
WITH collect(s) AS shops
UNWIND range(0, 299) AS i
CREATE (c:Customer {cid: i, name: 'Customer ' + i})<-[:PLACED_BY]-(:Order {total: 5.0 + i % 90})
WITH c, shops[i % 20] AS first, shops[i / 20] AS second
CREATE (first)<-[:VISITED]-(c)-[:VISITED]->(second);
