// Azurite slows as it fills, so a sweep's time would grow faster than its size. These changes to its database take that
// away, and alter no answer. They hold for the version in package-lock.json: run the `scale` benchmark when that changes.
"use strict";
const Loki = require("lokijs");
const Tables = require("azurite/dist/src/table/persistence/LokiTableMetadataStore.js").default;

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

// Only a lookup's first field uses an index. That is the account or the partition, which all of a sweep's plans or rows share.
wrap(Loki.Collection.prototype, "findOne", (find, query) =>
  /\//.test(query?.name) ? find({ name: query.name, ...query })
  : /^\d{5}$/.test(query?.RowKey) ? find({ RowKey: query.RowKey, ...query })
  : find(query));

// A filter is tried on every row of its table, even if it names one partition.
const queryTable = Tables.prototype.queryTableEntities;
Tables.prototype.queryTableEntities = function (context, account, table, options, ...page) {
  const [, PartitionKey] = /^PartitionKey eq '([^']*)'(?: and (?:\w+ \w+ '[^']*'|\([^()]*\)))?$/.exec(options.filter) ?? [];
  const inPartition = (...where) => ({ chain: () => this.getEntityCollection(...where).chain().find({ PartitionKey }) });
  const store = PartitionKey ? Object.create(this, { getEntityCollection: { value: inPartition } }) : this;
  return queryTable.call(store, context, account, table, options, ...page);
};
