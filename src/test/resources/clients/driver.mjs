// Pages through a query's answers with cursors. Usage: node driver.mjs BOLT_URL QUERY
import neo4j from 'neo4j-driver';

const [url, query] = process.argv.slice(2);
const PAGE = `CALL approx.enumerate($query, 0.01, 0.001, $config) YIELD answer, complete, cursor
              RETURN answer, complete, cursor LIMIT 5000`;

const driver = neo4j.driver(url, undefined, { telemetryDisabled: true });
try {
  const rows = [];
  let config = {};
  let complete = null;
  while (complete === null) {
    const { records } = await driver.executeQuery(PAGE, { query, config });
    for (const record of records) {
      const columns = Object.entries(record.get('answer'));
      rows.push(columns.map(([name, node]) => `${name}=${node.elementId}`).sort().join());
    }
    complete = records.at(-1).get('complete');
    config = { after: records.at(-1).get('cursor') };
  }
  console.log(`${rows.length} rows, ${new Set(rows).size} different`);
} finally {
  await driver.close();
}
