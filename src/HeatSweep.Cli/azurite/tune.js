// Azurite slows as it fills, so that five times the scenarios took twelve times as long. These changes to its database take
// that away, and alter no answer. They hold for the version in package-lock.json: run the `scale` benchmark when that changes.
"use strict";
const Loki = require("lokijs");
const Queries = require("azurite/dist/src/table/persistence/LokiTableStoreQueryGenerator.js").default;

function wrap(owner, name, around) {
  const original = owner[name];
  owner[name] = function (...given) {
    return around.call(this, (...passed) => original.apply(this, passed), ...given);
  };
}

// It writes all its data every five seconds. Let that take a twentieth of its time at most; it still saves when it stops.
const restPerSave = 20;
wrap(Loki.prototype, "saveDatabaseInternal", function (save, done) {
  const started = Date.now();
  save(done);
  this.ignoreAutosave = true;
  setTimeout(() => { this.ignoreAutosave = false; }, restPerSave * (Date.now() - started)).unref();
});

// Each look at a queue removes its expired messages, and rebuilds every index even if there are none.
wrap(Loki.Collection.prototype, "removeBatch", (remove, batch) => batch.length > 0 ? remove(batch) : undefined);

// Only a query's first field uses an index, and that is the account, which every blob shares.
wrap(Loki.Collection.prototype, "findOne", (find, query) =>
  find(typeof query?.name === "string" && query.name.includes("/") ? { name: query.name, ...query } : query));

// A filter is interpreted for every row of a table, though most filters begin by naming one partition.
wrap(Queries, "generateQueryEntityWhereFunction", (generate, filter) => {
  const fits = generate(filter);
  const partition = /\b(or|not)\b/i.test(filter) ? undefined : /^\(*PartitionKey eq '([^']*)'(?!')/.exec(filter)?.[1];
  return partition === undefined ? fits : row => row.PartitionKey === partition && fits(row);
});
