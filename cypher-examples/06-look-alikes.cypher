// Places in the graph that look alike.

// The commonest shapes of a node's direct surroundings.
CALL approx.types(1, {lambda: 0.02})
YIELD type, frequency, example
RETURN frequency, example, type LIMIT 5;

// Members whose surroundings have the same shape as those of number 500.
MATCH (model:Member {number: 500})
CALL approx.enumerate('MATCH (m) WHERE approx.sphere($type, [m]) RETURN m', 0, 0,
    {params: {type: approx.typeOf([model], 1)}})
YIELD answer
RETURN answer.m.number AS number LIMIT 10;
