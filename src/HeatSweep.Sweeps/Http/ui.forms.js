// Each study as a form, filled from the case's own names, and the request that it makes.
"use strict";
const $ = id => document.getElementById(id);
const add = (parent, tag, properties) => parent.appendChild(Object.assign(document.createElement(tag), properties));

// A field is [name, label, kind, its first value or its choices]. A choice is [value, text].
const same = names => names.map(name => [name, name]);
const factor = percent => `x${+(1 + percent / 100).toPrecision(12)}`;
const day = stamp => stamp.slice(0, 10);
const dayBefore = (stamp, days) => new Date(Date.parse(day(stamp)) - days * 864e5).toISOString().slice(0, 10);
const prices = names => names.prices.map(key => [key, key.slice(key.indexOf(".") + 1)]);
const mainInputs = names => [...prices(names), ["demand.*", "all demand"]];
const inputs = names => [
  ...mainInputs(names),
  ...names.links.map(name => [`links.${name}.size`, `the capacity of ${name}`]),
  ...["boilers", "tanks"].flatMap(table => names[table].map(name => [`${table}.${name}.max`, `the size of ${name}`])),
  ...names.sources.map(name => [`sources.${name}.supply`, `the supply of ${name}`]),
];
const orNone = (text, choices) => [["", text], ...choices];
const yearsOf = names => [["none", "the case's own"], ...same(names.years)];

// A sweep has no route of its own. `lacks` says what the case must have first.
const studies = [
  {
    name: "transfer-cut", question: "What is exchange between districts worth?", about: "Cuts the heat sent between districts, step by step.",
    fields: () => [["most", "Cut by up to (%)", "number", 40], ["steps", "Scenarios", "number", 5]],
    request: form => ({ vary: { cut_ratio: { from: "0%", to: `${form.most}%`, steps: form.steps } } }),
  },
  {
    name: "compare", question: "Why does one scenario earn less than another?", about: "Sets one changed scenario against the case as it is, and takes the difference apart.",
    fields: ({ names }) => [
      ["key", "Change", "one", [...inputs(names), ["", "no input"]]], ["by", "By (%)", "number", 20],
      ["build", "Build", "one", orNone("nothing", same(names.options))],
      ["out", "Do without", "one", orNone("nothing", same([...names.chps, ...names.boilers, ...names.sources, ...names.links, ...names.tanks]))],
    ],
    request: form => ({ scenarios: { today: {}, changed: { ...form.key && { [form.key]: factor(form.by) }, ...form.build && { build: form.build }, ...form.out && { out: form.out } } } }),
  },
  {
    name: "what-if", question: "How does profit follow one input?", about: "Tries one price, the demand or a size over a range.",
    fields: ({ names }) => [["key", "Input", "one", inputs(names)], ["low", "From (%)", "number", -30], ["high", "To (%)", "number", 30], ["steps", "Scenarios", "number", 7]],
    request: form => ({ vary: { [form.key]: { from: factor(form.low), to: factor(form.high), steps: form.steps } } }),
  },
  {
    name: "sensitivity", route: "sensitivity", question: "Which input matters most?", about: "Lowers and raises one input at a time.",
    fields: ({ names }) => [["key", "Inputs", "many", mainInputs(names)], ["by", "By (%)", "number", 10]],
    request: form => ({ by: `${form.by}%`, key: form.key }),
  },
  {
    name: "invest", route: "invest", question: "Which investments pay back?", about: "Finds the set of the case's options that nets most in a year.",
    lacks: names => !names.options.length && "The case has no options. List them, each with its investment, in the table `options`; the template shows how.",
    fields: ({ currency }) => [["budget", `Budget${currency && ` (${currency})`}, if any`, "number", ""], ["rate", "Discount rate (%), if not the case's", "number", ""],
      ["breakevens", "Break-evens", "one", [["yes", "Seek them"], ["no", "Skip them, which is quicker"]]]],
    request: form => ({ ...form.budget && { budget: form.budget }, ...form.breakevens === "no" && { no_breakevens: "yes" }, set: form.rate ? { "settings.discount_rate": `${form.rate}%` } : {} }),
  },
  {
    name: "bottlenecks", route: "bottlenecks", question: "Which links are bottlenecks?", about: "Ranks links by what more capacity gains.",
    fields: () => [["increase", "More capacity (%)", "number", 25], ["top", "Links to rank", "number", 10]],
    request: form => ({ increase: `${form.increase}%`, top: form.top }),
  },
  {
    name: "failures", route: "failures", question: "What if any one thing fails?", about: "Takes out each plant, source and link in turn. A cold week is the usual period.",
    fields: () => [], request: () => ({}),
  },
  {
    name: "weather", question: "How do weather years differ?", about: "Plans each of the case's years.",
    lacks: names => !names.years.length && "The case has one year. Give it others as tables such as `demand@cold`.",
    fields: ({ names }) => [["years", "Years", "many", yearsOf(names)]],
    request: form => ({ vary: { year: form.years } }),
  },
  {
    name: "maintenance", question: "When is maintenance cheapest?", about: "Moves an asset's outages through the horizon.",
    lacks: names => !names.outages.length && "The case has no outage to move. Give the asset one in the table `outages`.",
    fields: ({ names, first_hour: first, last_hour: last, hours }) => {
      const step = hours > 24 * 90 ? 14 : 1;
      return [["asset", "Asset", "one", same(names.outages)], ["first", "Earliest start", "date", day(first)], ["last", "Latest start", "date", dayBefore(last, hours > 24 ? step : 0)], ["step", "Days between", "number", step]];
    },
    request: form => ({ vary: { [`outages.${form.asset}.start`]: { from: form.first, to: form.last, step: form.step } } }),
  },
  {
    name: "risk", question: "How uncertain is the profit?", about: "Draws the inputs at random, the case's own values being likeliest. An option meets the same draws.",
    fields: ({ names }) => [
      ["keys", "Uncertain", "many", [...mainInputs(names), ...names.years.length ? [["year", "the weather year"]] : []]],
      ["by", "By up to (%)", "number", 20], ["count", "Draws", "number", 50], ["build", "Compare with building", "one", orNone("nothing", same(names.options))],
    ],
    request: (form, names) => ({
      scenarios: { today: {}, ...form.build && { [form.build]: { build: form.build } } },
      samples: {
        count: form.count,
        draw: Object.fromEntries(form.keys.map(key => [key, key === "year" ? yearsOf(names).map(([year]) => year) : { from: factor(-form.by), likeliest: "x1", to: factor(form.by) }])),
      },
    }),
  },
  {
    name: "mode-sets", question: "What does barring modes by season cost?", about: "Sets the restricted mode sets against the full ones.",
    fields: () => [], request: () => ({ vary: { mode_set: ["full", "restricted"] } }),
  },
  {
    name: "patterns", question: "What would more patterns earn?", about: "Sets the operators' daily patterns against a few of them, and against any legal schedule.",
    fields: () => [["few", "A few is", "number", 3]], request: form => ({ vary: { patterns: ["given", form.few, "generated"] } }),
  },
];

function showField(form, [name, label, kind, given]) {
  if (kind === "many") {
    const box = add(form, "fieldset");
    add(box, "legend", { textContent: label });
    for (const [value, text] of given) {
      const choice = add(box, "label");
      add(choice, "input", { type: "checkbox", name, value, checked: true });
      choice.append(` ${text}`);
    }
  } else if (kind === "one") {
    const select = add(add(form, "label", { textContent: label }), "select", { name });
    given.forEach(([value, textContent]) => add(select, "option", { value, textContent }));
  } else {
    add(add(form, "label", { textContent: label }), "input", { name, type: kind, value: given, step: "any" });
  }
}

let shownForm;

function showForm(form, study, chosen) {
  const common = [["from", "First day, if not the case's", "date", ""], ["to", "Last day", "date", ""], ["gap", "Gap to reach (%)", "number", 1]];
  shownForm = { names: chosen?.names, fields: chosen ? [...study.fields(chosen), ...common] : [] };
  form.replaceChildren();
  shownForm.fields.forEach(field => showField(form, field));
}

function requestOf(form, study) {
  const entered = new FormData(form);
  const values = Object.fromEntries(shownForm.fields.map(([name, , kind]) => [name, kind === "many" ? entered.getAll(name) : entered.get(name)]));
  const { from, to, gap } = values;
  const own = study.request(values, shownForm.names);
  return { name: study.name, ...own, set: { ...own.set, ...from && { from }, ...to && { to }, ...gap && +gap !== 1 && { gap: `${gap}%` } } };
}
