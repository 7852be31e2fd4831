// The network: links by use, with bottlenecks marked.
function pointsAlong([x1, y1], [x2, y2]) {
  const steps = Math.ceil(Math.hypot(x2 - x1, y2 - y1) / 4) || 1;
  return Array.from({ length: steps + 1 }, (_, step) => [x1 + (x2 - x1) * step / steps, y1 + (y2 - y1) * step / steps]);
}

// The middle of a label beside its node: the first place, from above and near, that covers least of what is drawn.
function clearestPlace([x, y], [wide, high], taken, width) {
  const sides = [[0, -1], [0, 1], [1, 0], [-1, 0], [1, -1], [-1, -1], [1, 1], [-1, 1]];
  const places = [11, 18].flatMap(away => sides.map(([dx, dy]) => {
    const reach = away / Math.hypot(dx, dy);
    return [Math.max(wide / 2, Math.min(width - wide / 2, x + dx * (wide / 2 + reach))), y + dy * (high / 2 + reach)];
  }));
  const near = taken.filter(([px, py]) => Math.abs(px - x) < wide + 30 && Math.abs(py - y) < high + 30);
  const covered = places.map(([cx, cy]) => near.filter(([px, py]) => Math.abs(px - cx) < wide / 2 + 5 && Math.abs(py - cy) < high / 2 + 5).length);
  return places[covered.indexOf(Math.min(...covered))];
}

function drawMap(box, plan) {
  box.hidden = plan.links.length === 0;
  if (box.hidden) return;

  const shape = (parent, tag, attributes, text) => {
    const made = parent.appendChild(document.createElementNS("http://www.w3.org/2000/svg", tag));
    Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
    if (text !== undefined) made.textContent = text;
    return made;
  };

  const [xs, ys] = [plan.nodes.map(node => node.x), plan.nodes.map(node => node.y)];
  const [left, top] = [Math.min(...xs), Math.max(...ys)];
  const [spanX, spanY] = [Math.max(...xs) - left, top - Math.min(...ys)];
  const [width, margin] = [box.clientWidth, box.clientWidth < 600 ? 30 : 50];
  const scale = Math.min((width - 2 * margin) / (spanX || 1e-9), (plan.nodes.length > 8 ? 580 : 220) / (spanY || 1e-9));
  const at = node => [(width - spanX * scale) / 2 + (node.x - left) * scale, 36 + (top - node.y) * scale];
  const map = box.querySelector(".map");
  map.replaceChildren();
  const svg = shape(map, "svg", { viewBox: `0 0 ${width} ${spanY * scale + 72}`, role: "img", "aria-label": "Map of the network" });

  // A study's gains name the bottlenecks. Without one, the links that are full most often are the suspects.
  const marked = data.bottlenecks
    ? data.bottlenecks.filter(link => link.gain.value >= 0.005).slice(0, 5).map(link => link.links)
    : plan.links.filter(link => link.hours_full > 0.1 * plan.times.length).sort((a, b) => b.hours_full - a.hours_full).slice(0, 5).map(link => [link.name]);
  const uses = [[0.25, "#c3ccd6", "under 25% used"], [0.5, "#7db0d9", "25–50%"], [0.75, "#2f78b7", "50–75%"], [2, "#12395c", "over 75%"]];
  const widest = Math.max(...plan.links.filter(link => link.is_transfer).map(link => link.capacity), 1e-9);
  const badges = [];
  for (const link of plan.links) {
    const [[x1, y1], [x2, y2]] = [at(plan.nodes[link.from]), at(plan.nodes[link.to])];
    const thickness = link.is_transfer ? 2 + 5 * Math.sqrt(link.capacity / widest) : 1.5;
    const rank = marked.findIndex(names => names.includes(link.name));
    const ends = { x1, y1, x2, y2, "stroke-linecap": "round" };
    if (rank >= 0) {
      shape(svg, "line", { ...ends, stroke: "#f2a77f", "stroke-width": thickness + 8, class: "bottleneck" });
      badges.push([(x1 + x2) / 2, (y1 + y2) / 2, rank + 1]);
    }
    const line = shape(svg, "line", { ...ends, stroke: uses.find(([most]) => link.use < most)[1], "stroke-width": thickness });
    shape(line, "title", {}, `${link.name}: capacity ${link.capacity.toLocaleString("en")} ${heatFlow}, ${Math.round(100 * link.use)}% used, full in ${link.hours_full.toLocaleString("en")} hours`);
  }

  const kinds = { chp: [8, "#1c2733", "CHP"], plant: [5.5, "#6b7a89", "boilers"], source: [3.5, "#5f8f6b", "source"], demand: [3, "#b8a58a", "other node"] };
  const linked = new Set(plan.links.filter(link => link.is_transfer).flatMap(link => [link.from, link.to]));
  plan.nodes.forEach(node => {
    const [[cx, cy], [r, fill]] = [at(node), kinds[node.kind]];
    shape(shape(svg, "circle", { cx, cy, r: node.is_imbalanced ? 9 : r, fill: node.is_imbalanced ? "#d3261e" : fill, stroke: "#fff" }), "title", {}, node.name);
  });
  const fontSize = width < 600 ? 10 : 12;
  const taken = [
    ...plan.links.flatMap(link => pointsAlong(at(plan.nodes[link.from]), at(plan.nodes[link.to]))),
    ...plan.nodes.map(at),
    ...badges,
  ];
  plan.nodes.forEach((node, index) => {
    if (node.is_imbalanced || plan.nodes.length <= 20 || (linked.has(index) && linked.size <= 80)) {
      const size = [0.6 * fontSize * node.name.length, fontSize];
      const [x, y] = clearestPlace(at(node), size, taken, width);
      taken.push(...pointsAlong([x - size[0] / 2, y], [x + size[0] / 2, y]));
      shape(svg, "text", { x, y: y + 0.35 * fontSize, "text-anchor": "middle", "font-size": fontSize }, node.name);
    }
  });
  for (const [cx, cy, rank] of badges) {
    shape(svg, "circle", { cx, cy, r: 9, fill: "#c8501e" });
    shape(svg, "text", { x: cx, y: cy + 4, "text-anchor": "middle", "font-size": 12, style: "fill: #fff; stroke: none; font-weight: 700" }, rank);
  }

  showKey(element(map, "div", { className: "key" }), [
    ...uses.map(([, colour, text]) => [colour, text]),
    ...(marked.length ? [["#f2a77f", data.bottlenecks ? "bottlenecks, by gain" : "full most often"]] : []),
    ...Object.entries(kinds).filter(([kind]) => plan.nodes.some(node => node.kind === kind)).map(([, [, colour, text]]) => [colour, text]),
    ...(plan.nodes.some(node => node.is_imbalanced) ? [["#d3261e", "does not balance"]] : []),
  ]);

  if (marked.length) {
    element(map, "p", { className: "note", textContent: `The numbers rank the ${data.bottlenecks ? "bottlenecks by what more capacity gains" : "links that are full most often"}:` });
    const list = element(map, "ol", { className: "badges" });
    const hoursFull = name => plan.links.find(link => link.name === name)?.hours_full.toLocaleString("en");
    marked.forEach(names => element(list, "li", { textContent: names.map(name => `${name}, full in ${hoursFull(name)} of the hours`).join("; ") }));
  }
}
