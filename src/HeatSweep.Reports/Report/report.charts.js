// What the report's charts share.
"use strict";

const data = JSON.parse(document.getElementById("data").textContent);
const palette = ["#1f6fb2", "#d9772b", "#3a9a6e", "#a0489b", "#8a6d3b", "#45a9c4", "#c23b53", "#6b7a89"];

// Plotly reads tags in its labels, so names are escaped to stay text.
const plain = text => String(text).replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;").replaceAll("%{", "%&#123;");
const titled = (name, unit) => plain(unit ? `${name} (${unit})` : name);
const heatFlow = data.case.heat_unit && `${data.case.heat_unit}/h`;

// A long name in lines, so that it leaves a narrow chart some room.
const wrapped = (text, most = innerWidth < 600 ? 16 : 34) => text.split(" ").reduce((lines, word) =>
  lines.length && lines.at(-1).length + word.length < most ? [...lines.slice(0, -1), `${lines.at(-1)} ${word}`] : [...lines, word], []).map(plain).join("<br>");

function element(parent, tag, properties = {}) {
  return parent.appendChild(Object.assign(document.createElement(tag), properties));
}

function chooser(parent, label, options, onChange) {
  const select = element(element(parent, "label", { textContent: `${label} ` }), "select", { onchange: onChange });
  options.forEach(option => element(select, "option", { textContent: option }));
  return select;
}

function showKey(parent, entries) {
  parent.replaceChildren();
  for (const [colour, text] of entries) {
    const entry = element(parent, "span");
    element(entry, "i").style.background = colour;
    entry.append(text);
  }
}

// A divisor and a unit's name that keep an axis short, such as "billion KRW".
function scaleFor(values, unit) {
  const largest = values.reduce((most, value) => Math.max(most, Math.abs(value ?? 0)), 0);
  const [by, word] = [[1e9, "billion"], [1e6, "million"], [1e3, "thousand"]].find(([size]) => largest >= 3 * size) ?? [1, ""];
  return { by, unit: `${word} ${unit}`.trim() };
}

function draw(target, traces, layout) {
  const axis = { gridcolor: "#e9edf1", zerolinecolor: "#8895a3", automargin: true, separatethousands: true, exponentformat: "none" };
  const inTwoColumns = { font: { size: 10 }, entrywidthmode: "fraction", entrywidth: 0.5 };
  for (const name of ["xaxis", "yaxis", "yaxis2"].filter(name => name !== "yaxis2" || layout.yaxis2)) {
    layout[name] = { ...axis, ...layout[name] };
  }
  return Plotly.react(target, traces, {
    font: { family: "system-ui, sans-serif", size: 13, color: "#1c2733" },
    margin: { l: 10, r: 10, t: 10, b: 10 },
    colorway: palette,
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal", ...innerWidth < 600 && traces.length > 8 && inTwoColumns },
    hoverlabel: { namelength: -1 },
    ...layout,
  }, { responsive: true, displayModeBar: false });
}

function layOutFor(isPrinting) {
  document.body.classList.toggle("printing", isPrinting);
  document.querySelectorAll(".js-plotly-plot").forEach(chart => chart.offsetParent && Plotly.relayout(chart, { autosize: true }));
}

addEventListener("beforeprint", () => layOutFor(true));
addEventListener("afterprint", () => layOutFor(false));

data.charts.forEach(({ target, traces, layout }) => draw(target, traces, layout));
