// The chart that answers a study's question.
const mostBars = 20;

function drawBars(chart, names, bars, title, unit) {
  const scale = scaleFor(bars.flatMap(bar => bar.values), unit);
  chart.style.height = `${110 + 14 * (1 + Math.max(...names.map(name => wrapped(name).split("<br>").length))) * names.length}px`;
  draw(chart, bars.map(bar => ({
    type: "bar", orientation: "h", name: plain(bar.name), y: names.map(name => wrapped(name)),
    marker: { color: bars.length > 1 ? undefined : bar.values.map(value => palette[value < 0 ? 1 : 0]) }, x: bar.values.map(value => value / scale.by), hovertemplate: "%{x:,.2f}",
  })), {
    barmode: bars.length > 1 && bars[0].values.some((value, index) => value * bars[1].values[index] > 0) ? "group" : "overlay", showlegend: bars.length > 1,
    xaxis: { title: { text: titled(title, scale.unit) } }, yaxis: { type: "category", autorange: "reversed", showgrid: false },
  });
}

function drawTornado(chart, { by, swings }) {
  const shown = swings.slice(0, mostBars);
  const share = `${+(100 * by).toPrecision(6)}%`;
  drawBars(chart, shown.map(swing => swing.key), [
    { name: `${share} less`, values: shown.map(swing => swing.down) },
    { name: `${share} more`, values: shown.map(swing => swing.up) },
  ], `Difference in ${data.noun}`, data.case.currency);
}

function drawFailures(chart, failures) {
  const isShort = failures[0].unserved > 0;
  const shown = failures.filter(failure => !isShort || failure.unserved > 0).slice(0, mostBars);
  drawBars(chart, shown.map(failure => failure.asset), [{ name: "", values: shown.map(failure => isShort ? failure.unserved : failure.extra_cost) }],
    ...isShort ? ["Heat not served", data.case.heat_unit] : ["Extra cost", data.case.currency]);
}

function drawInvestments(chart, tried) {
  const shown = tried.slice(0, mostBars);
  const servesHeat = shown.some(set => set.heat_served);
  drawBars(chart, shown.map(set => set.options), [{ name: "", values: shown.map(set => servesHeat ? set.heat_served : set.net) }],
    ...servesHeat ? ["More heat served a year", data.case.heat_unit] : [data.is_cost ? "Net saving a year" : "Net a year", data.case.currency]);
}

function drawSpread(chart, risks) {
  const scale = scaleFor(data.scenarios.map(row => row.net), data.case.currency);
  chart.style.height = `${110 + 70 * risks.length}px`;
  draw(chart, risks.map(risk => ({
    type: "box", name: plain(risk.label), boxmean: true, x: data.scenarios.filter(row => row.group === risk.label).map(row => row.net / scale.by),
    // A box would state percentiles, so a few draws are shown as they are.
    ...risk.draws < data.least_draws_for_percentiles && { boxpoints: "all", pointpos: 0, boxmean: false, hoveron: "points", fillcolor: "transparent", line: { width: 0 } },
  })), { showlegend: false, xaxis: { title: { text: titled(data.heading, scale.unit) }, zeroline: false }, yaxis: { type: "category", autorange: "reversed" } });
}

{
  const chart = document.getElementById("study-chart");
  if (data.sensitivity?.swings.length) drawTornado(chart, data.sensitivity);
  else if (data.failures?.length) drawFailures(chart, data.failures);
  else if (data.investments?.length) drawInvestments(chart, data.investments);
  else if (data.risks?.length) drawSpread(chart, data.risks);
  else if (chart) chart.hidden = true;
}
