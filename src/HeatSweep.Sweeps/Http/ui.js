// The page: a case, a study's launch, its progress, and the list of sweeps.
const number = (value, decimals = 0) => value.toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals });
const duration = seconds => seconds < 90 ? counted(Math.ceil(seconds), "second") : seconds < 5400 ? counted(Math.round(seconds / 60), "minute") : counted(Math.round(seconds / 3600), "hour");
const mostRows = 100;
const counted = (count, word) => `${number(count)} ${word}${count === 1 ? "" : "s"}`;
let chosenCase, sweeps = [], watched, checks = 0;

// A launch whose answer was lost keeps its key, so that a second click makes no second sweep.
let launchKey;

async function call(path, options = {}) {
  const key = sessionStorage.getItem("key");
  const response = await fetch(path, { ...options, headers: { ...options.headers, ...key && { "x-functions-key": key } } });
  if (response.status === 401) {
    $("access").hidden = false;
    throw new Error(key ? "That key was not accepted." : "Enter the access key.");
  }
  if (!response.ok) throw new Error((await response.json().catch(() => ({}))).detail ?? `The service answered ${response.status}.`);
  return response;
}

const json = async (path, options) => (await call(path, options)).json();

function list(target, lines) {
  $(target).replaceChildren();
  lines.forEach(line => add($(target), "li", { textContent: line }));
}

// Runs a step, and shows what went wrong with it in a list.
async function attempt(target, step) {
  try {
    await step();
    list(target, []);
  } catch (error) {
    list(target, error.message.split(/\r?\n/));
  }
}

function useCase(path, body) {
  chosenCase = undefined;
  $("case").textContent = "Checking the case…";
  list("case-warnings", []);
  attempt("case-faults", async () => {
    try {
      chosenCase = await json(path, { method: "POST", body });
    } finally {
      const counts = Object.entries(chosenCase?.counts ?? {}).filter(([, count]) => count).map(([what, count]) => counted(count, what === "chps" ? "CHP" : what.slice(0, -1)));
      $("case").textContent = !chosenCase ? "The case cannot be used yet."
        : `${chosenCase.name || "The case"}: ${chosenCase.first_hour} to ${chosenCase.last_hour}; ${counts.join(", ")}.`;
      list("case-warnings", chosenCase?.warnings ?? []);
      if ($("text").dataset.edited) check(); else pickStudy();
    }
  });
}

const study = () => studies[$("study").selectedIndex];

// The chosen case takes the place of any that the text names.
function sweepText() {
  const text = $("text").value;
  try {
    return JSON.stringify({ ...JSON.parse(text), case: chosenCase.id });
  } catch {
    return `${text.replace(/^case\s*:.*$/m, "")}\ncase: "${chosenCase.id}"\n`;
  }
}

function pickStudy() {
  $("about").textContent = study().about;
  showForm($("form"), study(), chosenCase);
  fillText();
}

function fillText() {
  $("text").value = chosenCase ? JSON.stringify(requestOf($("form"), study()), null, 2) : "";
  delete $("text").dataset.edited;
  check();
}

function costOf({ solves, most_later_solves: later, stored, estimated_seconds: seconds }) {
  const count = later ? `${counted(solves, "solve")}, and then up to ${number(later)} more` : counted(solves, "solve");
  return `${count}${stored ? `; ${number(stored)} stored already` : ""}.${seconds ? ` Estimate: ${later ? "at most " : ""}about ${duration(seconds)}.` : ""}`;
}

async function check() {
  const turn = ++checks;
  launchKey = undefined;
  $("launch").disabled = true;
  $("count").textContent = chosenCase ? "Checking…" : "Choose a case first.";
  await new Promise(resolve => setTimeout(resolve, 250));
  if (turn !== checks || !chosenCase) return;
  const lack = !$("text").dataset.edited && study().lacks?.(chosenCase.names);
  const answer = lack ? { error: new Error(lack) }
    : await json(`sweeps/check${study().route ? `?study=${study().route}` : ""}`, { method: "POST", body: sweepText() }).catch(error => ({ error }));
  if (turn !== checks) return;
  list("sweep-faults", answer.error?.message.split(/\r?\n/) ?? []);
  list("case-warnings", answer.warnings ?? chosenCase.warnings);
  $("count").textContent = answer.error ? "" : costOf(answer);
  $("launch").disabled = Boolean(answer.error);
}

function showTable({ title, note, columns, rows, left }) {
  add($("tables"), "h3", { textContent: title });
  add($("tables"), "p", { textContent: note, className: "dim" });
  const table = add(add($("tables"), "div", { className: "scroll" }), "table");
  const [head, body] = [add(add(table, "thead"), "tr"), add(table, "tbody")];
  columns.forEach(column => add(head, "th", { textContent: column.unit ? `${column.heading} (${column.unit})` : column.heading, className: column.class }));
  for (const cells of rows) {
    const row = add(body, "tr");
    cells.forEach(cell => add(row, "td", { textContent: cell.text, className: cell.class }));
  }
  if (left) add($("tables"), "p", { textContent: `The workbook has ${counted(left, "more row")}.`, className: "dim" });
}

function showResults(sweep, view) {
  $("title").textContent = sweep.name;
  Object.assign($("bar"), { max: sweep.total, value: sweep.done });
  $("state").textContent = `${sweep.state[0].toUpperCase()}${sweep.state.slice(1)}: ${number(sweep.done)} of ${counted(sweep.total, "scenario")} done`
    + `${sweep.failed ? `, ${sweep.failed} failed` : ""}${sweep.reused ? `, ${sweep.reused} reused` : ""}. ${sweep.seconds_left ? `An estimated ${duration(sweep.seconds_left)} left.` : sweep.error ?? ""}`;
  $("cancel").hidden = sweep.state !== "running";
  $("delete").hidden = sweep.state === "running";
  $("report").disabled = $("workbook").disabled = sweep.done === 0;
  $("current").hidden = false;
  if (!view) return;
  // What has finished so far may point to another answer than the whole.
  list("findings", sweep.state === "running" ? [] : view.findings);
  $("tables").replaceChildren();
  view.tables.forEach(showTable);
}

async function watch(id) {
  const mine = watched = { id };
  history.replaceState(null, "", `#${id}`);
  for (let shown, state = "running"; watched === mine && state === "running"; await new Promise(resolve => setTimeout(resolve, 1000))) {
    await attempt("trouble", async () => {
      const sweep = await json(`sweeps/${encodeURIComponent(id)}`).catch(error => {
        state = error instanceof TypeError ? state : "unknown";
        throw error;
      });
      // The table shows only the first rows, so a large sweep's are fetched no more once it has enough.
      const progress = `${sweep.state} ${Math.min(sweep.done, 2 * mostRows)}`;
      const view = shown === progress ? null : await json(`sweeps/${encodeURIComponent(id)}/files/view.json`);
      if (watched !== mine) return;
      showResults(sweep, view);
      if (!shown) $("current").scrollIntoView({ behavior: "smooth", block: "nearest" });
      if (!shown || sweep.state !== "running") await loadSweeps();
      [shown, state] = [progress, sweep.state];
    });
  }
}

function showSweeps() {
  const wanted = $("find").value.toLowerCase();
  $("sweeps").replaceChildren();
  for (const sweep of sweeps.filter(sweep => `${sweep.name} ${sweep.case} ${sweep.id}`.toLowerCase().includes(wanted)).slice(0, 200)) {
    const row = add($("sweeps"), "tr");
    add(add(row, "td"), "button", { textContent: sweep.name, className: "link", onclick: () => watch(sweep.id) });
    add(row, "td", { textContent: sweep.case, className: "spare" });
    add(row, "td", { textContent: new Date(sweep.created).toLocaleString("en-GB", { dateStyle: "medium", timeStyle: "short" }) });
    add(row, "td", { textContent: number(sweep.total), className: "n spare" });
    add(row, "td", { textContent: sweep.state, className: sweep.state });
  }
  if (!$("sweeps").children.length) add(add($("sweeps"), "tr"), "td", { textContent: "None yet.", className: "dim", colSpan: 5 });
}

async function loadSweeps() {
  sweeps = await json("sweeps");
  $("access").hidden = true;
  showSweeps();
}

// Files are fetched, not linked to, so that the key never stands in a URL.
const fetched = async path => URL.createObjectURL(await (await call(path)).blob());
const fileOf = name => `sweeps/${encodeURIComponent(watched.id)}/files/${name}`;
const download = (path, name) => attempt("trouble", async () => Object.assign(document.createElement("a"), { href: await fetched(path), download: name }).click());

function start() {
  attempt("trouble", async () => {
    await loadSweeps();
    if (location.hash.length > 1) watch(location.hash.slice(1));
  });
}

studies.forEach(({ name, question }) => add($("study"), "option", { value: name, textContent: question }));
document.querySelectorAll("[data-sample]").forEach(button => { button.onclick = () => useCase(`samples/${button.dataset.sample}`); });
$("file").onchange = () => $("file").files[0] && useCase(`cases?name=${encodeURIComponent($("file").files[0].name)}`, $("file").files[0]);
$("file").onclick = () => { $("file").value = ""; };
$("study").onchange = pickStudy;
$("form").oninput = fillText;
$("form").onsubmit = event => event.preventDefault();
$("text").oninput = () => { $("text").dataset.edited = "yes"; check(); };
$("find").oninput = showSweeps;
$("use-key").onclick = () => { sessionStorage.setItem("key", $("key").value.trim()); start(); };
$("launch").onclick = async () => {
  $("launch").disabled = true;
  launchKey ??= crypto.getRandomValues(new Uint32Array(4)).join("-");
  await attempt("sweep-faults", async () => {
    watch((await json(study().route ?? "sweeps", { method: "POST", body: sweepText(), headers: { "Idempotency-Key": launchKey } })).id);
    launchKey = undefined;
  });
  $("launch").disabled = false;
};
$("cancel").onclick = () => attempt("trouble", () => call(`sweeps/${encodeURIComponent(watched.id)}/cancel`, { method: "POST" }));
$("delete").onclick = () => confirm("Delete this sweep and its results?") && attempt("trouble", async () => {
  await call(`sweeps/${encodeURIComponent(watched.id)}`, { method: "DELETE" });
  $("current").hidden = true;
  history.replaceState(null, "", location.pathname);
  await loadSweeps();
});
$("workbook").onclick = () => download(fileOf("results.xlsx"), "results.xlsx");
$("template").onclick = () => download("template.xlsx", "case.xlsx");
$("report").onclick = () => {
  // Opened before the wait, or the browser takes it for a pop-up.
  const tab = window.open();
  attempt("trouble", async () => { tab.location = await fetched(fileOf("report.html")).catch(error => { tab.close(); throw error; }); });
};
pickStudy();
start();
