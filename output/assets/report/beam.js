// The beam from the side at one step, on canvases: its cracks, and its deflected shape with the damage.

let stretchShown = null; // from and to, while the diagrams are zoomed in

const inView = () => stretchShown ?? steps.wholeBeam;
const inkOf = (kind) => (kind === "bars" ? colours.black : rowColours[kind]); // blue bars would be lost in the damage
const thickness = (width) => 2.8 * Math.sqrt(width); // in pixels. By the root, so that one key serves up to failure

function drawCracks() {
  const { cracks, highest, lowest } = steps;
  const { pen, px, height } = prepare($("cracks"));
  const place = ([x, depth]) => [px(x), 12 + ((depth - highest) * (height - 28)) / (lowest - highest)];
  for (const outline of steps.outlines) {
    stroke(pen, outline.map(place));
    pen.fillStyle = colours.concrete;
    pen.fill();
    pen.stroke();
  }
  for (const { kind, line } of steps.rows) stroke(pen, line.map(place), rowColours[kind], kind === "bars" ? 1 : 2);
  paintSupports(pen, place);
  const [widths, tips] = [cracks.width, cracks.tip].map((values) => part(values, frame(), steps.steps.length));
  pen.fillStyle = colours.black;
  widths.forEach((width, i) => {
    const [[x, y], half] = [place([cracks.x[i], cracks.mouth[i]]), thickness(width) / 2];
    trace(pen, [[x - half, y], [x + half, y], place([cracks.x[i], tips[i]])]);
    pen.fill();
  });
  const [widest, spacing] = [steps.widest[frame()], cracks.spacing[nearest(widths, (width) => -width)]];
  $("crack-caption").textContent = `${words.widest} ${format(widest, 2)} mm` + (widest ? `; ${words.spacing} ${format(spacing, 0)} mm` : "");
}

// Clear a canvas. Its positions line up with the diagrams'.
function prepare(canvas) {
  const [width, height, [from, to]] = [canvas.clientWidth, canvas.clientHeight, inView()];
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const pen = canvas.getContext("2d");
  pen.scale(devicePixelRatio, devicePixelRatio);
  return { pen, height, px: (x) => MARGIN.l + ((x - from) / (to - from)) * (width - MARGIN.l - MARGIN.r) };
}

const rgb = (hex) => [1, 3, 5].map((i) => parseInt(hex.slice(i, i + 2), 16));
const mix = (from, to, share) => from.map((value, i) => value + share * (to[i] - value));

// Concretes that lie side by side are drawn one under the other, each in a view of its own.
function drawBeam() {
  const viewHeight = steps.views.length > 1 ? 140 : 205;
  $("beam").style.height = `${viewHeight * steps.views.length}px`;
  const { pen, px, height } = prepare($("beam"));
  const { highest, lowest } = steps;

  const [up, down] = steps.ranges.sag.map((sag) => sag * steps.magnification);
  const perMm = (viewHeight - 40) / (lowest - highest + down - up);
  const place = ([x, depth]) => [px(x), 16 + (interpolate(steps.x, along("deflection"), x) * steps.magnification - up + depth - highest) * perMm];
  steps.views.forEach(({ name, concretes }, number) => {
    pen.save();
    pen.translate(0, number * viewHeight);
    paintDamage(pen, place, perMm, concretes);
    for (const outline of steps.outlines) stroke(pen, subdivided(outline).map(place));
    for (const { kind, line } of steps.rows) stroke(pen, subdivided(line).map(place), inkOf(kind), kind === "bars" ? 1.5 : 2.5);
    paintSupports(pen, place);
    Object.assign(pen, { fillStyle: colours.grey, font: "12px system-ui, sans-serif" });
    if (steps.views.length > 1) pen.fillText(name, 0, 11);
    pen.restore();
  });
  pen.setLineDash([6, 4]);
  stroke(pen, [0, height].map((y) => [px(steps.sections[section()]), y]), colours.green, 2);
}

function trace(pen, points) {
  pen.beginPath();
  for (const point of points) pen.lineTo(...point);
}

function stroke(pen, points, colour = colours.black, lineWidth = 1) {
  Object.assign(pen, { strokeStyle: colour, lineWidth });
  trace(pen, points);
  pen.stroke();
}

// A line with a point at each cell's edge that it passes, so that it bends with the beam.
const subdivided = (points) =>
  points.flatMap(([x, depth], i) => {
    const [from, fromDepth] = points[i - 1] ?? [x, depth];
    const passed = steps.edges.filter((edge) => (edge - from) * (edge - x) < 0);
    if (x < from) passed.reverse();
    return [...passed.map((edge) => [edge, interpolate([from, x], [fromDepth, depth], edge)]), [x, depth]];
  });

function paintDamage(pen, place, perMm, concretes) {
  const [concrete, stretched, crushed] = [colours.concrete, colours.tension, colours.compression].map(rgb);
  steps.sections.forEach((_, i) => {
    const [tension, compression] = [across("tension", i), across("compression", i)];
    const [left, right] = [i, i + 1].map((edge) => place([steps.edges[edge], 0]));
    for (const { j, corners } of layersOf(i).filter((layer) => concretes.includes(layer.concrete))) {
      pen.fillStyle = `rgb(${mix(mix(concrete, stretched, tension[j]), crushed, compression[j])})`;
      const seams = [[0, 0], [0.7, 0], [0.7, 0.7], [0, 0.7]]; // cells overlap a little, which hides them
      trace(pen, [left, right, right, left].map(([x, y], k) => [x + seams[k][0], y + corners[k] * perMm + seams[k][1]]));
      pen.fill();
    }
  });
}

function paintSupports(pen, place) {
  const size = Math.min(9, (place([steps.length, 0])[0] - place([0, 0])[0]) / steps.supports.length / 3);
  const ends = ({ x, faces }) => faces.map((depth) => place([x, depth]));
  for (const support of steps.supports) {
    const [[x, top], [, y]] = ends(support);
    if (support.kind === "fixed") stroke(pen, [[x, top - 10], [x, y + 10]], colours.black, size / 2);
    else if (support.kind !== "free") stroke(pen, [[x, y], [x + size, y + 1.5 * size], [x - size, y + 1.5 * size], [x, y]]);
  }
  for (const [[x, top], [, bottom]] of steps.hinges.map(ends)) {
    stroke(pen, [[x, top], [x, bottom]]);
    pen.beginPath();
    pen.arc(x, (top + bottom) / 2, size / 2, 0, 2 * Math.PI);
    pen.fillStyle = "white";
    pen.fill();
    pen.stroke();
  }
}
