// The beam as entered, drawn in pixels, so that its labels are the same size on any screen.

const TIER = { height: 27, arrow: 12 }; // of one uniform load with its label
const POINT_ARROW = 30;
const LABEL = { height: 14, letter: 6.9 };
const CUT = { height: 104, width: 130, lines: 10 }; // the most room for a section, and the most labels beside it
const SUPPORTS = {
  pin: "M0 0l7 11h-14zM-11 11h22",
  roller: "M0 0l7 11h-14zM-11 15h22",
  spring: "M0 0v2l5 2l-10 3l10 3l-5 2v3M-11 15h22",
};

const through = (points) => `M${points.join("L")}`;
const stroked = (d, stroke = colours.black, width = 1, more = {}) => svg("path", { d, fill: "none", stroke, "stroke-width": width, ...more });
const written = (x, y, text, fill, anchor = "middle") => svg("text", { x, y, fill, "text-anchor": anchor }, text);
const textWidth = (text) => text.length * LABEL.letter;
const within = (width, x, text) => Math.min(Math.max(x, textWidth(text) / 2 + 3), width - textWidth(text) / 2 - 3);

function arrow(tail, tip, colour, width = 1) {
  const turn = (Math.atan2(tip[1] - tail[1], tip[0] - tail[0]) * 180) / Math.PI;
  const head = svg("path", { d: "M0 0l-6 2.7v-5.4z", fill: colour, transform: `translate(${tip}) rotate(${turn}) scale(${Math.sqrt(width)})` });
  return svg("g", {}, stroked(through([tail, tip]), colour, width), head);
}

function drawSketch(sketch) {
  $("cuts").replaceChildren(...drawCuts(sketch.cuts)); // first, since the elevation takes the room that they leave
  drawElevation(sketch);
  const swatch = ({ tone, colour }) => (tone ? swatches.area(tone, colours.black) : swatches.line(colour));
  $("model-key").replaceChildren(...sketch.key.map((entry) => keyEntry(swatch(entry), entry.label)));
  $("model-note").textContent = sketch.note;
}

// The elevation's top face is at y = 0, with the loads above it.
function drawElevation(sketch) {
  const [width, length] = [$("elevation").clientWidth, sketch.supports.at(-1).x];
  const [top, bottom] = bounds(sketch.outlines.flat().map(([, depth]) => depth));
  const inset = 16;
  const px = (x) => inset + (x / length) * (width - 2 * inset);
  const height = Math.min(Math.max(((width - 2 * inset) * (bottom - top)) / length / 1000, 44), Math.max(width / 9, 48));
  const py = (depth) => ((depth - top) / (bottom - top)) * height;
  const place = ([x, depth]) => [px(x), py(depth)];
  const upright = (x, depths) => through(depths.map((depth) => place([x, depth])));
  const loads = drawLoads(sketch, { px, py, width });
  // Under the supports come a line for the letters of the sections, one for settlements, and the spans.
  const settled = height + 29 + (sketch.cuts[0].letter ? LABEL.height : 0);
  const dimensions = settled - 1 + (sketch.settlements.some(Boolean) ? LABEL.height : 0);
  $("elevation").replaceChildren(
    ...sketch.panels.map(({ tone, corners }) => svg("path", { d: through(corners.map(place)), fill: tone, stroke: tone, "stroke-width": 0.6 })),
    stroked(sketch.stirrups.map(([x, ...depths]) => upright(x, depths)).join(""), "#a8a8a8", 0.7, { class: "stirrups" }),
    ...sketch.outlines.map((outline) => stroked(through(outline.map(place)))),
    ...sketch.joints.map(({ x, faces }) => stroked(upright(x, faces), colours.black, 1, { "stroke-dasharray": DASHES.dot })),
    ...sketch.rows.map(({ kind, line, thick }) => stroked(through(line.map(place)), rowColours[kind], thick ? 3 : 1.6, { class: "row" })),
    ...drawSupports(sketch, place, Math.min(1, width / sketch.supports.length / 28)),
    ...sketch.settlements.flatMap((label, i) => (label ? [written(within(width, px(sketch.supports[i].x), label), settled, label, "#595959")] : [])),
    ...drawSpans(sketch, px, dimensions),
    ...sketch.cuts.filter(({ letter }) => letter).flatMap(({ letter, x }) => [
      stroked(`M${px(x)} 0V${height + 17}`, colours.grey, 1, { "stroke-dasharray": DASHES.dashdot }),
      written(px(x), height + 29, letter, colours.black),
    ]),
    ...loads.shapes,
  );
  const whole = dimensions + 8 - loads.top;
  $("elevation").setAttribute("viewBox", `0 ${loads.top} ${width} ${whole}`);
  $("elevation").style.height = `${whole}px`;
}

function drawSupports({ supports, hinges }, place, scale) {
  const shapes = [];
  for (const { x, faces, kind, resistsTurning } of supports) {
    const [[left, top], [, bottom]] = faces.map((depth) => place([x, depth]));
    if (kind === "fixed") shapes.push(stroked(`M${left} ${top - 8}V${bottom + 8}`, colours.black, 4 * scale));
    if (SUPPORTS[kind]) shapes.push(stroked(SUPPORTS[kind], colours.black, 1, { transform: `translate(${left} ${bottom}) scale(${scale})` }));
    if (resistsTurning) shapes.push(svg("circle", { cx: left, cy: bottom, r: 7 * scale, fill: "none", stroke: colours.black }));
  }
  for (const { x, faces } of hinges) {
    const [[cx, top], [, bottom]] = faces.map((depth) => place([x, depth]));
    shapes.push(stroked(`M${cx} ${top}V${bottom}`), svg("circle", { cx, cy: (top + bottom) / 2, r: 5 * scale, fill: "#fff", stroke: colours.black }));
  }
  return shapes;
}

function drawSpans({ supports, spans }, px, y) {
  const ticks = supports.map(({ x }) => px(x));
  const shapes = [stroked(`M${ticks[0]} ${y}H${ticks.at(-1)}${ticks.map((x) => `M${x} ${y - 4}v8`).join("")}`, "#999")];
  spans.forEach((label, i) => {
    const [middle, room] = [(ticks[i] + ticks[i + 1]) / 2, textWidth(label) + 4];
    if (room > ticks[i + 1] - ticks[i]) return;
    shapes.push(svg("rect", { x: middle - room / 2, y: y - 2, width: room, height: 4, fill: "#fff" }), written(middle, y + 4, label, colours.black));
  });
  return shapes;
}

// Uniform loads are stacked on the beam, and the others stand above them. A label rises until it is clear of the rest.
function drawLoads({ loads, axis }, { px, py, width }) {
  const tiers = Math.max(0, ...loads.map(({ tier = -1 }) => tier + 1));
  const points = loads.filter(({ kind }) => kind === "point").map(({ x }) => px(x));
  const [shapes, labels] = [[], []];
  let top = -10;
  for (const load of loads) {
    const colour = load.held ? colours.grey : colours.vermilion;
    const drawn = LOADS[load.kind](load, { px, py, colour, tiers, axis, points, earlier: loads.slice(0, loads.indexOf(load)) });
    const half = textWidth(load.label) / 2;
    const x = within(width, drawn.x, load.label);
    let y = drawn.y - 3;
    while (half && labels.some((other) => Math.abs(other.x - x) < other.half + half + 4 && Math.abs(other.y - y) < LABEL.height)) y -= LABEL.height;
    labels.push({ x, y, half, element: written(x, y, load.label, load.held ? "#595959" : "#b34700") });
    shapes.push(...drawn.shapes);
    top = Math.min(top, y - LABEL.height + 2);
  }
  return { shapes: [...shapes, ...labels.map(({ element }) => element)], top };
}

// Each gives its shapes, and the point under its label.
const LOADS = {
  uniform({ stretch, tier, value, rise }, { px, colour, points }) {
    const [[left, right], base] = [stretch.map(px), -1 - tier * TIER.height];
    const largest = Math.max(Math.abs(value), Math.abs(value + rise)) || 1;
    const count = Math.max(1, Math.round((right - left) / 22));
    const arrows = Array.from({ length: count + 1 }, (_, i) => {
      const [x, here] = [left + ((right - left) * i) / count, value + (rise * i) / count];
      return { down: here > 0, foot: [x, base], end: [x, base - (TIER.arrow * Math.abs(here)) / largest] };
    });
    const shapes = arrows.map(({ down, foot, end }) => {
      if (base - end[1] < 5) return stroked(through([foot, end]), colour); // it would be all head
      return down ? arrow(end, foot, colour) : arrow(foot, end, colour);
    });
    if (rise) shapes.push(svg("path", { d: through([[left, base], ...arrows.map(({ end }) => end), [right, base]]), fill: `${colour}22` }));
    // The label goes in the widest gap between the point loads, whose arrows cross this tier.
    const cuts = [left, ...points.filter((x) => left < x && x < right).sort((a, b) => a - b), right];
    const gap = nearest(cuts.slice(1).map((x, i) => x - cuts[i]), (size) => -Math.round(size));
    return { shapes: [stroked(through(arrows.map(({ end }) => end)), colour), ...shapes], x: (cuts[gap] + cuts[gap + 1]) / 2, y: base - TIER.arrow };
  },
  point({ x, faces, value }, { px, py, colour, tiers, earlier }) {
    const left = px(x) + 8 * earlier.filter((other) => other.kind === "point" && other.x === x).length; // side by side
    const [foot, end] = [[left, py(faces[0]) - 1], [left, -Math.max(POINT_ARROW, tiers * TIER.height + 2)]];
    return { shapes: [value >= 0 ? arrow(end, foot, colour, 1.8) : arrow(foot, end, colour, 1.8)], x: end[0], y: end[1] };
  },
  couple({ x, faces, value }, { px, py, colour, tiers }) {
    const transform = `translate(${px(x)} ${py((faces[0] + faces[1]) / 2)}) scale(${value > 0 ? 1 : -1} 1)`;
    const turn = svg("g", { transform }, stroked("M-9 9A13 13 0 1 1 12 5", colour, 1.8), arrow([12, 5], [9, 11], colour, 1.8));
    return { shapes: [turn], x: px(x), y: -2 - tiers * TIER.height };
  },
  axial({ pushes, value }, { px, py, colour, axis }) {
    const ends = pushes.map(([x, side]) => [px(x), px(x) + 28 * side].map((at) => [at, py(axis)]));
    const shapes = ends.map(([face, inside]) => (value > 0 ? arrow(face, inside, colour, 1.8) : arrow(inside, face, colour, 1.8)));
    return { shapes, x: ends.at(-1)[1][0], y: py(axis) - 4 };
  },
};

// All to one scale, each with its rows named beside it.
function drawCuts(cuts) {
  const size = (pairs) => Math.max(...pairs.map(([low, high]) => high - low));
  const scale = Math.min(CUT.height / size(cuts.map(({ faces }) => faces)), CUT.width / size(cuts.map(({ sides }) => sides)));
  return cuts.map(({ title, sides, faces, pieces, rows }) => {
    const [px, py] = [(x) => (x - sides[0]) * scale, (depth) => (depth - faces[0]) * scale];
    const [width, height] = [px(sides[1]), py(faces[1])];
    const transform = `scale(${scale}) translate(${-sides[0]} ${-faces[0]})`;
    const concrete = pieces.map(({ tone, path }) => svg("path", { d: path, fill: tone, "fill-rule": "evenodd", stroke: colours.black, "stroke-width": 1 / scale, transform }));
    const steel = rows.flatMap(({ kind, depth, strips, dots }) =>
      dots
        ? dots.map(([x, diameter]) => svg("circle", { cx: px(x), cy: py(depth), r: Math.max((diameter * scale) / 2, 1.3), fill: rowColours[kind] }))
        : strips.map((strip) => stroked(through(strip.map((x) => [px(x), py(depth)])), rowColours[kind], 3)),
    );
    const labels = labelsOf(rows, py, height);
    const [top, bottom] = bounds([-2, height + 2, ...labels.flatMap(({ y }) => [y - 7, y + 7])]);
    const whole = width + 10 + Math.max(0, ...labels.map(({ label }) => textWidth(label)));
    const drawing = svg("svg", { width: whole, height: bottom - top, viewBox: `-1 ${top} ${whole} ${bottom - top}` }, ...concrete, ...steel);
    drawing.append(...labels.map(({ y, label, kind }) => written(width + 7, y + 4, label, kind === "bars" ? colours.blue : colours.black, "start")));
    return html("figure", {}, drawing, html("figcaption", {}, title));
  });
}

// Each label beside its row, moved down and then up just enough to clear its neighbours.
function labelsOf(rows, py, height) {
  const labels = rows.slice(0, CUT.lines).map(({ kind, label, depth }) => ({ kind, label: label.slice(0, 44), y: py(depth) }));
  if (rows.length > CUT.lines) labels.at(-1).label = "…";
  labels.forEach((each, i) => (each.y = Math.max(each.y, i ? labels[i - 1].y + LABEL.height : 0)));
  labels.toReversed().forEach((each, i, below) => (each.y = Math.min(each.y, i ? below[i - 1].y - LABEL.height : height)));
  return labels;
}
