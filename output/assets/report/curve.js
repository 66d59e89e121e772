// The charts of a whole run: load against deflection and against crack width, and the beam's life.

const SYMBOLS = { cracking: "circle", yield: "square", peak: "triangle-up", failure: "x", target: "diamond" };
const STAGE_SYMBOLS = ["circle", "square", "diamond", "triangle-up"]; // so that stages differ in grey too
const LIFE_PANEL = 150; // its height in pixels

// `others` are curves to compare with, as { points, name, colour, dash, width }. `now` is the point of the step shown.
function drawCurve(curve, others, now) {
  const lines = [
    { ...curve, colour: colours.blue, width: 2.5 },
    ...(curve.bare ? [{ ...curve.bare, colour: colours.grey, dash: "dashdot" }] : []),
    ...(curve.test ? [{ ...curve.test, colour: colours.black, dash: "dash", width: 1.2 }] : []),
    ...others,
  ];
  const sizes = { peak: 15, target: 8 }; // the peak shows around a failure at the same point
  const markers = curve.events.map(({ point, kind, colour }) => dot(point, { symbol: SYMBOLS[kind], color: colour, size: sizes[kind] ?? 10 }, { name: kind }));
  const traces = lines.map(({ points, colour, dash, width }) => line(...points, colour, { dash, width }));

  const loads = curve.range?.loads ?? [];
  const [across, up] = [0, 1].map((k) => span([...lines.flatMap(({ points }) => bounds(points[k])), ...(k ? loads : [])], 0.05));
  const tint = curve.range && `${curve.range.colour}2e`;
  const band = { type: "rect", x0: Math.min(0, bounds(curve.points[0])[0]), x1: across[1], y0: loads[0], y1: loads[1], layer: "below", line: { width: 0 }, fillcolor: tint };

  const kinds = new Map(curve.events.map((event) => [event.kind, event]));
  $("curve-key").replaceChildren(
    ...lines.map(({ name, colour, dash }) => keyEntry(swatches.line(colour, dash), name)),
    ...[...kinds.values()].map(({ kind, colour, name }) => keyEntry(swatches[SYMBOLS[kind]](colour), name)),
    ...(curve.range ? [keyEntry(swatches.area(tint), curve.range.name)] : []),
  );
  return plot("curve", [...traces, ...markers, ...(now ? [ring(now)] : [])], {
    xaxis: axis(curve.deflectionTitle, { range: across }),
    yaxis: axis(curve.loadTitle, { range: up }),
    shapes: curve.range ? [band] : [],
  });
}

// A beam under held loads only, or one that ends in a stage, has no curve, and this takes its place.
function drawSag([x, deflection], shapes) {
  $("curve-key").replaceChildren();
  return plot("curve", [line(x, deflection, colours.blue)], {
    xaxis: axis(words.position, { range: span(x, 0.03), zeroline: false }),
    yaxis: axis(words.deflection, { range: span(deflection).reverse() }),
    shapes,
  });
}

// One panel under another, against age or, if no time passes, from stage to stage.
function drawLife({ x, byAge, title, note, panels, stages, end }) {
  const share = 1 / panels.length;
  const marked = stages.map((stage, i) => ({ ...stage, symbol: STAGE_SYMBOLS[i % STAGE_SYMBOLS.length] }));
  const [traces, layout] = [[], {}];
  panels.forEach(({ title, values, last }, index) => {
    const number = index ? index + 1 : "";
    const yaxis = `y${number}`;
    for (const { points, colour, completed, symbol } of marked) {
      const [xs, ys] = [x.slice(...points), values.slice(...points)];
      traces.push(line(xs, ys, colour, { yaxis }));
      if (completed) traces.push(dot([xs.at(-1), ys.at(-1)], { symbol, color: colour, size: 9 }, { yaxis }));
    }
    if (end && last !== null) {
      traces.push(line([x.at(-1), end.x], [values.at(-1), last], colours.vermilion, { dash: "dash", width: 1, yaxis }));
      traces.push(dot([end.x, last], { symbol: "x", color: colours.vermilion, size: 10 }, { yaxis }));
    }
    const domain = [1 - (index + 1) * share + (index < panels.length - 1 ? 0.04 : 0), 1 - index * share];
    const range = index ? (values.some(Boolean) || last ? undefined : [-0.005, 0.1]) : span([...values, last ?? 0]).reverse();
    layout[`yaxis${number}`] = axis(wrapped(title, LIFE_PANEL), { domain, range, nticks: 8, fixedrange: true });
  });
  const numbers = { tickvals: stages.map((_, i) => i + 0.5), ticktext: stages.map((_, i) => `${i + 1}`), showgrid: false };
  const decades = Math.log10((end?.x ?? x.at(-1)) / x[0]);
  const ages = { type: "log", dtick: decades > 2 ? 1 : decades > 1 ? "D2" : undefined, minorloglabels: "complete" };
  layout.xaxis = axis(title, { anchor: traces.at(-1).yaxis, zeroline: false, ...(byAge ? ages : numbers) });
  const dotted = { type: "line", y0: 0, y1: 1, yref: "paper", layer: "below", line: { color: colours.grey, dash: "dot", width: 1 } };
  layout.shapes = stages.filter(({ completed }) => completed).map(({ points }) => ({ ...dotted, x0: x[points[1] - 1], x1: x[points[1] - 1] }));

  $("life-note").textContent = note;
  $("life-key").replaceChildren(
    ...marked.map(({ colour, name, symbol }) => keyEntry(svg("g", {}, swatches.line(colour), swatches[symbol](colour)), name)),
    ...(end ? [keyEntry(swatches.x(colours.vermilion), end.name)] : []),
  );
  $("life-chart").style.height = `${LIFE_PANEL * panels.length + 70}px`;
  return plot("life-chart", traces, { ...layout, margin: { ...MARGIN, l: MARGIN.l + 14 } });
}

function drawWidths({ points, loads, limit }, loadTitle) {
  const width = steps.widest[frame()];
  return plot("widths", [line(...points, colours.blue), ring([width, loads[frame()]])], {
    xaxis: axis(words.width, { range: [0, Math.max(limit, 1.05 * width)] }), // it grows once the step is past it
    yaxis: axis(loadTitle, { range: span(points[1], 0.05) }),
  });
}
