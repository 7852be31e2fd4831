// Charts across scenarios: by setting, the heat map, bottleneck curves, and months.
const scenarios = data.scenarios;
scenarios.filter(row => row.is_penalised && row.delta).forEach(row => { row.delta.is_unproven = true; });
const compared = scenarios.filter(row => row.delta);
const distinct = values => [...new Set(values)];

// The varied keys, and the named scenarios as one more where there are several.
const dimensions = [
  ...data.varied.map((name, index) => ({ name, of: row => row.values[index] })),
  { name: "scenario", of: row => row.group, isNamed: true },
].filter(dimension => distinct(scenarios.map(dimension.of)).length > 1);

const atReference = (row, except) => dimensions.every(other => except.includes(other) || other.of(row) === other.of(scenarios[0]));

const isDate = text => /^\d{4}-\d\d-\d\d$/.test(text);
const numberOf = text => isDate(text) ? Date.parse(text) / 864e5 : /^x?-?[\d.]+%?$/i.test(text) ? parseFloat(text.replace(/^x/i, "")) / (text.endsWith("%") ? 100 : 1) : NaN;
const areNumbers = values => values.every(value => !Number.isNaN(numberOf(value))) && distinct(values.map(value => /^x/i.test(value))).length === 1;
const inOrder = values => areNumbers(values) ? values.sort((a, b) => numberOf(a) - numberOf(b)) : values;

function withIntervals(points, scale) {
  return {
    y: points.map(delta => delta.value / scale.by),
    error_y: {
      type: "data", symmetric: false, thickness: 1.5, width: 5,
      array: points.map(delta => (delta.high - delta.value) / scale.by),
      arrayminus: points.map(delta => (delta.value - delta.low) / scale.by),
    },
    marker: { size: 9, symbol: points.map(delta => delta.is_unproven ? "x" : delta.cannot_tell && !delta.is_none ? "circle-open" : "circle") },
    customdata: points.map(delta => [delta.low / scale.by, delta.high / scale.by]),
    hovertemplate: points.map(delta => delta.high - delta.low < 0.01 ? "%{y:,.2f}" : "%{y:,.2f} (%{customdata[0]:,.2f} to %{customdata[1]:,.2f})"),
  };
}

function drawBySetting(parent, dimension) {
  const others = dimensions.filter(other => other !== dimension);
  const nameOf = row => others.map(other => other.isNamed ? other.of(row) : `${other.name}=${other.of(row)}`).join(", ");
  const isCrowded = distinct(compared.map(nameOf)).length > 6;
  const rows = compared.filter(row => !isCrowded || atReference(row, [dimension]));
  const scale = scaleFor(rows.flatMap(row => [row.delta.low, row.delta.high]), data.case.currency);
  const values = distinct(scenarios.map(dimension.of));

  // Numbers stand at their true distances; anything else is a category.
  const isNumeric = areNumbers(values);
  const place = value => isNumeric ? numberOf(value) : values.indexOf(value);
  const traces = distinct(rows.map(nameOf)).map((name, index, names) => {
    const aside = isNumeric ? 0 : 0.08 * (index - (names.length - 1) / 2);
    const line = rows.filter(row => nameOf(row) === name).sort((a, b) => place(dimension.of(a)) - place(dimension.of(b)));
    return { name: plain(name), mode: isNumeric ? "lines+markers" : "markers", x: line.map(row => place(dimension.of(row)) + aside), ...withIntervals(line.map(row => row.delta), scale) };
  });

  const box = element(parent, "div");
  element(box, "h3", { textContent: dimension.name + (isCrowded ? ", with all else as in the reference" : "") });
  const ticks = inOrder([...values]).filter((_, index) => index % Math.ceil(values.length / 14) === 0);
  const chart = element(box, "div", { className: "chart" });
  return () => draw(chart, traces, {
    showlegend: traces.length > 1,
    xaxis: { tickvals: ticks.map(place), ticktext: ticks.map(plain), zeroline: false, range: isNumeric ? undefined : [-0.5, values.length - 0.5] },
    yaxis: { title: { text: titled(`Difference in ${data.noun}`, scale.unit) } },
  });
}

function drawHeatMap(parent) {
  const pairs = dimensions.flatMap((across, index) => dimensions.slice(index + 1).map(down => [down, across]));
  element(parent, "h3", { textContent: `Two settings together${dimensions.length > 2 ? ", with all else as in the reference" : ""}` });
  const controls = element(parent, "div", { className: "controls", hidden: pairs.length === 1 });
  const chart = element(parent, "div", { className: "chart" });
  const select = chooser(controls, "Settings", pairs.map(pair => pair.map(dimension => dimension.name).join(" × ")), show);
  show();

  function show() {
    const [across, down] = pairs[select.selectedIndex];
    const rows = compared.filter(row => atReference(row, [across, down]));
    const [xs, ys] = [across, down].map(dimension => inOrder(distinct(rows.map(dimension.of))));
    const scale = scaleFor(rows.map(row => row.delta.value), data.case.currency);
    const cells = ys.map(y => xs.map(x => rows.find(row => across.of(row) === x && down.of(row) === y)));
    const label = row => !row ? "" : row === scenarios[0] ? "reference" : row.is_penalised ? "no balance" : row.delta.cannot_tell && !row.delta.is_none ? "cannot tell"
      : (row.delta.value / scale.by).toLocaleString("en", { maximumFractionDigits: 1, signDisplay: "exceptZero" });
    draw(chart, [{
      type: "heatmap", x: xs.map(plain), y: ys.map(plain), xgap: 2, ygap: 2, zmid: 0,
      z: cells.map(line => line.map(row => row && !row.is_penalised ? row.delta.value / scale.by : null)),
      text: cells.map(line => line.map(label)),
      texttemplate: xs.length <= 12 && ys.length <= 12 ? "%{text}" : undefined,
      hovertemplate: "%{x}, %{y}: %{text}<extra></extra>",
      colorscale: [[0, "#c8501e"], [0.5, "#f4f6f8"], [1, "#1f6fb2"]], reversescale: data.is_cost,
      colorbar: { thickness: 12, outlinewidth: 0, title: { text: titled(`Difference in ${data.noun}`, scale.unit), side: "right" } },
    }], {
      xaxis: { type: "category", showgrid: false, title: { text: plain(across.name) } },
      yaxis: { type: "category", showgrid: false, title: { text: plain(down.name) } },
    });
  }
}

function drawCurves(parent, links) {
  const scale = scaleFor(links.flatMap(link => link.curve.map(point => point.gain.value)), data.case.currency);
  element(parent, "h3", { textContent: "Gain against capacity added" });
  draw(element(parent, "div", { className: "chart" }), links.map(link => ({
    name: plain(link.name), mode: "lines+markers", marker: { size: 8 }, hovertemplate: "+%{x:,.1f}: %{y:,.2f}",
    x: [0, ...link.curve.map(point => point.capacity_added)],
    y: [0, ...link.curve.map(point => point.gain.value / scale.by)],
  })), { showlegend: true, xaxis: { title: { text: titled("Capacity added", heatFlow) } }, yaxis: { title: { text: titled("Gain", scale.unit) } } });
}

function drawMonths(section) {
  const { currency, heat_unit: heat } = data.case;
  const measures = [[data.heading, 1, currency], ...data.caps_transfer ? [["Transfer", 6, heat]] : [], ["CHP heat", 4, heat], ["Boiler heat", 3, heat], ["Source heat", 2, heat], ["Power", 5, "MWh"]];
  const rows = data.is_study ? scenarios.slice(0, 1) : scenarios;
  const pages = Array.from({ length: Math.ceil((rows.length - 1) / 6) }, (_, page) => rows.slice(1 + 6 * page, 7 + 6 * page));
  const controls = section.querySelector(".controls");
  const measure = chooser(controls, "Show", measures.map(([name]) => name), show);
  const form = pages.length ? chooser(controls, "as", ["the difference from the reference", "totals"], show) : null;
  const page = pages.length > 1 ? chooser(controls, "for", pages.map(shown => `${shown[0].label} …`), show) : null;
  section.hidden = false;
  show();

  function show() {
    const [name, column, unit] = measures[measure.selectedIndex];
    const isDifference = form?.selectedIndex === 0;
    const base = new Map(rows[0].months.map(month => [month[0], month[column]]));
    const shown = [...(isDifference ? [] : [rows[0]]), ...(pages[page?.selectedIndex ?? 0] ?? [])];
    const values = shown.map(row => row.months.map(month => month[column] - (isDifference ? base.get(month[0]) : 0)));
    const scale = scaleFor(values.flat(), unit);
    draw(section.querySelector(".chart"), shown.map((row, index) => ({
      type: "bar", name: plain(row.label), x: row.months.map(month => month[0]), y: values[index].map(value => value / scale.by), hovertemplate: "%{x}: %{y:,.2f}",
    })), { showlegend: rows.length > 1, xaxis: { type: "category", categoryorder: "category ascending" }, yaxis: { title: { text: titled(name, scale.unit) } } });
  }
}

if (data.bottlenecks?.some(link => link.curve.length)) {
  drawCurves(document.getElementById("curves"), data.bottlenecks.filter(link => link.curve.length));
}
if (document.getElementById("by-setting")) {
  document.getElementById("settings-charts").hidden = compared.length < 2;
  if (compared.length > 1) {
    // The grid must be laid out before a chart measures its box.
    dimensions.map(dimension => drawBySetting(document.getElementById("by-setting"), dimension)).forEach(show => show());
    if (dimensions.length > 1) drawHeatMap(document.getElementById("heat-map"));
  }
}
if (!document.getElementById("budget") && scenarios.some(row => row.months.length > 1)) drawMonths(document.getElementById("months"));
