// The section that is picked, at one step: its place in the diagrams, its values, and its strain and stress.

function sectionLine() {
  const x = steps.sections[section()];
  return { type: "line", x0: x, x1: x, y0: 0, y1: 1, yref: "paper", line: { color: colours.green, dash: "dash", width: 1.5 } };
}

function drawDiagrams() {
  const filled = { fill: "tozeroy", fillcolor: `${colours.blue}22` };
  const traces = [line(steps.x, along("moment"), colours.blue, filled), line(steps.x, along("shear"), colours.blue, { ...filled, yaxis: "y2" })];
  const dashed = { dash: "dash", width: 1.2 };
  if (steps.prestress) traces.push(line(steps.x, steps.prestress.moment, colours.black, dashed), line(steps.x, steps.prestress.shear, colours.black, { ...dashed, yaxis: "y2" }));
  return plot("diagrams", traces, {
    xaxis: axis(words.position, { range: [...inView()], anchor: "y2", zeroline: false }),
    yaxis: axis(wrapped(words.moment, 125), { range: steps.ranges.moment, domain: [0.53, 1], fixedrange: true }),
    yaxis2: axis(wrapped(words.shear, 125), { range: steps.ranges.shear, domain: [0, 0.47], fixedrange: true }),
    shapes: [sectionLine()],
  });
}

// Stretched to the depth axis of the charts beside it.
function drawCut(height) {
  const [left, right] = bounds(steps.cuts.flatMap(({ sides }) => sides)); // one scale for all sections
  const path = (d, fill, stroke, width) => svg("path", { d, fill, stroke, "stroke-width": width });
  $("cut").style.height = `${height}px`;
  $("cut").setAttribute("viewBox", [left, steps.depths[0], right - left, steps.depths[1] - steps.depths[0]].join(" "));
  $("cut").replaceChildren(
    ...cut().pieces.map((piece) => path(piece.path, steps.concretes[piece.concrete].tone, colours.black, 1)),
    ...Object.entries(cut().rows).map(([kind, d]) => path(d, "none", rowColours[kind], 3)),
  );
}

// The layers in unbroken runs of one concrete: stress jumps from one run to the next.
function runsOf(layers) {
  const runs = [];
  for (const layer of layers) {
    const above = runs.at(-1)?.at(-1);
    if (above?.concrete === layer.concrete && layer.corners[0] - above.corners[3] < 1) runs.at(-1).push(layer);
    else runs.push([layer]);
  }
  return runs;
}

function drawProfile() {
  const [x, { faces }] = [steps.sections[section()], cut()];
  const layers = layersOf(section());
  const bars = steps.rows
    .map(({ kind, line }, row) => ({ kind, row, xs: line.map(([at]) => at), depths: line.map(([, depth]) => depth), stress: across("barStress")[row] }))
    .filter(({ xs, stress }) => stress !== 0 || (xs[0] < x && x < xs.at(-1)))
    .map((bar) => ({ ...bar, depth: interpolate(bar.xs, bar.depths, x), strain: across("barStrain")[bar.row] }));
  // In a staged beam each row has a strain of its own, off the concrete's line.
  const isStaged = Boolean(steps.arrays.layerStrain);
  const dots = bars.map((bar) => (isStaged ? bar.strain : strainAt(bar.depth)));
  const strains = isStaged ? [...layers.map(({ j }) => across("layerStrain")[j]), ...dots] : faces.map(strainAt);
  const middle = (Math.min(...strains) + Math.max(...strains)) / 2;
  const filled = (xs, ys, colour, more) => line(xs, ys, colour, { fill: "tozerox", fillcolor: `${colour}22`, ...more });
  const byLayer = (name, more) =>
    runsOf(layers).map((run) => filled(run.map(({ j }) => across(name)[j]), run.map(({ depth }) => depth), steps.concretes[run[0].concrete].colour, more));
  const traces = [
    ...(isStaged ? byLayer("layerStrain") : [filled(strains, faces, colours.green)]),
    ...byLayer("stress", { xaxis: "x2" }),
    line(dots, bars.map((bar) => bar.depth), null, {
      mode: "markers+text",
      marker: { color: bars.map(({ kind }) => inkOf(kind)), size: 8 },
      text: bars.map((bar) => `\u00a0${format(bar.stress, 0)} MPa\u00a0`), // clear of the dot
      textposition: dots.map((strain) => (strain > middle ? "middle left" : "middle right")),
      cliponaxis: false,
    }),
  ];
  const described = Object.keys(rowColours).map((kind) => describeRows(kind, bars.filter((bar) => bar.kind === kind)));
  $("stretched").replaceChildren(...described.filter(Boolean).map((text) => html("span", {}, text)));
  // Strains grow a hundredfold up to failure, so only the stress keeps one scale for all steps.
  const stresses = steps.steps.flatMap((_, at) => [...across("stress", section(), at)]);
  const room = 0.47 * ($("profile").clientWidth - MARGIN.l - MARGIN.r);
  const titles = [words.strain, words.stress].map((title) => wrapped(title, room + 12));
  const ticks = { tickangle: 0, nticks: Math.max(3, Math.floor(room / 36)) };
  const margin = { ...MARGIN, b: MARGIN.b + 17 * (Math.max(...titles.map((title) => title.split("<br>").length)) - 1) };
  drawCut($("profile").clientHeight - margin.t - margin.b);
  return plot("profile", traces, {
    margin,
    xaxis: axis(titles[0], { domain: [0, 0.47], range: span(strains), ...ticks }),
    xaxis2: axis(titles[1], { domain: [0.53, 1], range: span(stresses), ...ticks }),
    yaxis: axis(words.depth, { range: [steps.depths[1], steps.depths[0]], zeroline: false }),
  });
}

// The most stretched row of a kind, beside the mean strains at which it yields and breaks.
function describeRows(kind, bars) {
  const most = bars[nearest(bars, ({ strain }) => -strain)];
  const limits = ["yields", "breaks"].map((name) => [words[`${kind}_${name}`], most && steps.cells[name] && cellsOf(name, section())[most.row]]);
  const phrases = [[words[kind], most?.strain], ...limits].filter(([, strain]) => strain > 0);
  return most?.strain > 0 ? phrases.map(([text, strain]) => `${text} ${format(strain, 2)}‰`).join("; ") : "";
}

// The section's values as labels and text, for the page and for a screen reader.
function readings() {
  const [top, bottom] = cut().faces.map(strainAt);
  const fine = (value) => format(value, Math.abs(value) < 10 ? 2 : 1);
  return [
    [words.moment, fine(across("sectionMoment")[0])],
    [words.shear, fine(across("sectionShear")[0])],
    [words.deflection, format(interpolate(steps.x, along("deflection"), steps.sections[section()]), 2)],
    [words.top_strain, format(top, 3)],
    [words.bottom_strain, format(bottom, 3)],
  ];
}

function describeSection() {
  const [values, { side }] = [readings(), picked()];
  const place = `x = ${format(steps.sections[section()], 3)} m` + (side ? `, ${words[side]}` : "");
  $("section-caption").textContent = place;
  $("section").setAttribute("aria-valuetext", [place, ...values.map((pair) => pair.join(" "))].join("; "));
  $("readings").replaceChildren(...values.map(([label, value]) => html("div", {}, html("dt", {}, label), html("dd", {}, value))));
}
