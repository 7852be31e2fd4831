// One scenario hour by hour: heat by plant, tank levels, and the calendar of CHP modes.
const plantColours = new Map(data.colours);

function sums(steps, unit = 1) {
  let sum = 0;
  return steps.map(step => (sum += step) * unit);
}

async function unpack(text) {
  const bytes = Uint8Array.from(atob(text.replaceAll("-", "+")), letter => letter.charCodeAt(0));
  const plan = await new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
  plan.times = sums(plan.clock).map(minutes => new Date(minutes * 60000).toISOString().slice(0, 16).replace("T", " "));
  return plan;
}

// The hours of a span, or the means of its days where hours would be too dense to read.
function sampler(plan, span) {
  const first = span ? Math.max(0, plan.times.findLastIndex(time => time <= span[0])) : 0;
  const end = span ? Math.min(plan.times.length, plan.times.findLastIndex(time => time <= span[1]) + 2) : plan.times.length;
  const step = end - first > 24 * 45 ? 24 : 1;
  const starts = Array.from({ length: Math.ceil((end - first) / step) }, (_, index) => first + index * step);
  return {
    x: starts.map(start => plan.times[start]),
    y(series) {
      const values = series.values ??= sums(series.steps, series.unit);
      return starts.map(start => values.slice(start, start + step)).map(part => part.reduce((sum, value) => sum + value) / part.length);
    },
  };
}

function drawHours(plan, span) {
  const { x, y } = sampler(plan, span);
  const xaxis = () => ({ type: "date", range: span && [...span], autorange: !span });
  const mode = x.length > 1 ? "lines" : "markers";
  const layer = (name, series, colour) => ({
    name: plain(name), x, y: y(series), hovertemplate: "%{y:,.1f}",
    ...(x.length > 12 ? { stackgroup: "heat", line: { width: 0, color: colour }, fillcolor: colour } : { type: "bar", marker: { color: colour } }),
  });
  const heat = [
    ...plan.plants.map(plant => layer(plant.name, plant.heat, plantColours.get(plant.name))),
    ...(plan.unserved ? [layer("Heat not served", plan.unserved, "#d3261e")] : []),
    { name: "Demand", x, y: y(plan.demand), mode, line: { color: "#111", width: 1.5 }, hovertemplate: "%{y:,.1f}" },
    ...(plan.price ? [{ name: "Power price", x, y: y(plan.price), mode, yaxis: "y2", line: { color: "#a0489b", width: 1.2 }, hovertemplate: "%{y:,.2f}" }] : []),
  ];
  const charts = [draw("heat", heat, {
    hovermode: "x unified", barmode: "stack", xaxis: { ...xaxis(), anchor: plan.price ? "y2" : "y" },
    yaxis: { domain: [plan.price ? 0.3 : 0, 1], fixedrange: true, title: { text: titled("Heat", heatFlow) } },
    ...(plan.price && { yaxis2: { domain: [0, 0.24], fixedrange: true, title: { text: plain(data.case.currency ? `${data.case.currency}/MWh` : "Power price") } } }),
  })];

  const box = document.getElementById("tanks");
  box.hidden = plan.tanks.length === 0;
  if (plan.tanks.length > 5) {
    box.querySelector(".chart").style.height = `${90 + 18 * plan.tanks.length}px`;
    charts.push(draw(box.querySelector(".chart"), [{
      type: "heatmap", x, y: plan.tanks.map(tank => plain(tank.name)), zmin: 0, zmax: 100, ygap: 1,
      z: plan.tanks.map(tank => y(tank.level).map(level => 100 * level / (tank.max || 1))),
      colorscale: [[0, "#f4f6f8"], [1, "#1f5f99"]], hovertemplate: "%{y}, %{x}: %{z:.0f}%<extra></extra>",
      colorbar: { thickness: 12, outlinewidth: 0, title: { text: "% full", side: "right" } },
    }], { xaxis: xaxis(), yaxis: { type: "category", autorange: "reversed", fixedrange: true, dtick: 1, showgrid: false } }));
  } else if (plan.tanks.length) {
    charts.push(draw(box.querySelector(".chart"), plan.tanks.map(tank => ({ name: plain(tank.name), x, y: y(tank.level), mode, line: { width: 1.5 }, hovertemplate: "%{y:,.1f}" })), {
      hovermode: "x unified", showlegend: true, xaxis: xaxis(), yaxis: { fixedrange: true, rangemode: "tozero", title: { text: titled("Level", data.case.heat_unit) } },
    }));
  }

  return Promise.all(charts).then(drawn => drawn.forEach(chart => {
    chart.removeAllListeners("plotly_relayout");
    chart.on("plotly_relayout", change => {
      if (change["xaxis.range[0]"]) drawHours(plan, [change["xaxis.range[0]"], change["xaxis.range[1]"]]);
    });
    chart.removeAllListeners("plotly_doubleclick");
    chart.on("plotly_doubleclick", () => drawHours(plan));
  }));
}

function drawCalendar(plan) {
  const box = document.getElementById("calendar");
  const chosen = box.querySelector("select")?.selectedIndex ?? 0;
  box.hidden = plan.chps.length === 0;
  if (box.hidden) return;
  box.querySelector(".controls").replaceChildren();
  const select = chooser(box.querySelector(".controls"), "CHP", plan.chps.map(chp => chp.name), show);
  select.selectedIndex = Math.min(chosen, plan.chps.length - 1);
  show();

  function show() {
    const chp = plan.chps[select.selectedIndex];
    const names = ["off", ...chp.modes];
    const colours = names.map((_, index) => index ? ["#b8401a", "#eba066", "#7db0d9", "#1f5f99", ...palette.slice(2)][(index - 1) % 10] : "#e9edf1");
    const days = distinct(plan.times.map(time => time.slice(0, 10)));
    const columns = new Map(days.map((day, index) => [day, index]));
    const z = Array.from({ length: 24 }, () => days.map(() => null));
    plan.times.forEach((time, hour) => { z[Number(time.slice(11, 13))][columns.get(time.slice(0, 10))] = chp.hours[hour] + 1; });
    draw(box.querySelector(".chart"), [{
      type: "heatmap", x: days, z, zmin: -0.5, zmax: names.length - 0.5, showscale: false, xgap: days.length < 70 ? 1 : 0, hoverongaps: false,
      colorscale: colours.flatMap((colour, index) => [[index / names.length, colour], [(index + 1) / names.length, colour]]),
      text: z.map(line => line.map(mode => plain(names[mode] ?? ""))), hovertemplate: "%{x}, %{y}:00: %{text}<extra></extra>",
    }], { xaxis: { type: days.length < 8 ? "category" : "date", showgrid: false }, yaxis: { title: { text: "Hour of the day" }, autorange: "reversed", dtick: 6, fixedrange: true, showgrid: false, zeroline: false } });
    showKey(box.querySelector(".key"), names.map((name, index) => [colours[index], name]));
  }
}

async function showPlan() {
  const id = document.getElementById("chosen").value;
  const plan = await unpack(data.plans[id]);
  drawMap(document.getElementById("network"), plan);
  window.onbeforeprint = window.onafterprint = () => drawMap(document.getElementById("network"), plan);
  drawCalendar(plan);
  await drawHours(plan);
  document.body.dataset.shown = id;
}

if (document.getElementById("chosen")) {
  document.getElementById("chosen").onchange = showPlan;
  showPlan();
}
