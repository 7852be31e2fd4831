// Why a scenario differs from the reference: a waterfall by kind of money, and each plant's heat and cost.
function drawWaterfall(chart, parts, total) {
  chart.parentElement.hidden = parts.length === 0;
  if (!parts.length) return;
  const values = [...parts.map(([, value]) => value), total];
  const scale = scaleFor(values, data.case.currency);
  const decimals = Math.max(...values.map(Math.abs)) / scale.by >= 100 ? 0 : 2;
  const figures = values.map(value => (value / scale.by).toLocaleString("en", { minimumFractionDigits: decimals, maximumFractionDigits: decimals, signDisplay: "exceptZero" }));
  const names = [...parts.map(([name]) => wrapped(name, 22)), "<b>Difference</b>"];
  chart.style.height = `${80 + 28 * values.length}px`;
  draw(chart, [{
    type: "waterfall", orientation: "h", y: values.map((_, index) => index), x: values.map(value => value / scale.by),
    measure: [...parts.map(() => "relative"), "total"], hoverinfo: "skip", connector: { line: { color: "#b8c2cd", width: 1 } },
    increasing: { marker: { color: palette[data.is_cost ? 1 : 0] } }, decreasing: { marker: { color: palette[data.is_cost ? 0 : 1] } }, totals: { marker: { color: "#1c2733" } },
  }], {
    xaxis: { title: { text: titled(data.heading, scale.unit) }, fixedrange: true },
    yaxis: { tickvals: values.map((_, index) => index), ticktext: names, range: [values.length - 0.5, -0.5], showgrid: false, zeroline: false, fixedrange: true },
    margin: { l: 10, r: 64, t: 4, b: 10 },
    annotations: figures.map((text, y) => ({ text, y, xref: "paper", x: 1, xshift: 62, xanchor: "right", showarrow: false })),
  });
}

function drawWhy(section, waterfalls) {
  const select = chooser(section.querySelector(".controls"), "Scenario", waterfalls.map(own => own.label), show);

  // It opens on what the findings speak of: the set to build, or else the largest difference.
  const best = waterfalls.findIndex(own => own.label === data.investments?.[0]?.options);
  const sizes = waterfalls.map(own => Math.abs(own.total));
  select.selectedIndex = best >= 0 ? best : sizes.indexOf(Math.max(...sizes));
  section.hidden = false;
  show();

  function show() {
    const { changes, movers, kinds, plants, total } = waterfalls[select.selectedIndex];
    section.querySelector(".changes").textContent = changes;
    section.querySelector(".movers").textContent = movers ?? "No kind of money differs from the reference's.";
    drawWaterfall(section.querySelector(".chart"), kinds, total);
    const body = section.querySelector("tbody");
    body.replaceChildren();
    body.closest("div").hidden = plants.length === 0;
    for (const cells of plants) {
      const row = element(body, "tr");
      cells.forEach((textContent, index) => element(row, "td", { textContent, className: index ? "n" : "" }));
    }
  }
}

if (data.waterfalls.length) drawWhy(document.getElementById("why"), data.waterfalls);
