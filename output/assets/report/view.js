// Puts a result on the page, and answers the sliders. The report shows all of it at once. The workbench shows the
// sketch, the overview and the steps as each arrives, again and again.

const shown = { sketch: null, overview: null, others: [], stepsAreCurrent: false };
// What the reader chose, in terms that outlast a change of the beam.
const chosen = { event: "peak", shareOfSteps: 1, shareOfLength: null };
const events = () => shown.overview.curve?.events ?? [];

function showSketch(sketch) {
  shown.sketch = sketch;
  drawSketch(sketch);
}

// `passages` is HTML that Python has escaped. The steps on the page are those of another result until showSteps.
function showOverview(overview, passages = {}, others = []) {
  Object.assign(shown, { overview, others, stepsAreCurrent: false });
  for (const [id, passage] of Object.entries(passages)) $(id).innerHTML = passage;
  $("response-title").textContent = overview.curve ? words.response : overview.state;
  $("curve-title").textContent = overview.curve ? words.curve : words.sag;
  $("origins").textContent = overview.curve?.note ?? "";
  $("life").hidden = !overview.life;
  if (playing) togglePlay();
  markSteps();
  return Promise.all([drawWholeRun(), overview.life && drawLife(overview.life)]);
}

function showOthers(others) {
  shown.others = others;
  return shown.overview && drawWholeRun();
}

// Null takes the steps off the page.
function showSteps(data) {
  steps = data && openSteps(data);
  shown.stepsAreCurrent = Boolean(steps);
  $("details").hidden = !steps;
  $("cracks-panel").hidden = !steps?.cracks;
  $("controls").hidden = !(steps && shown.overview.curve);
  $("events").replaceChildren(...(steps ? eventButtons() : []));
  markSteps();
  if (!steps) return;
  if (stretchShown?.[1] > steps.wholeBeam[1]) stretchShown = null;
  $("widths-panel").hidden = !steps.widths;
  $("prestress-note").hidden = !steps.prestress;
  $("staged-note").hidden = !shown.overview.life;
  $("undrawn").textContent = steps.undrawn;
  $("thinned").textContent = steps.thinned;
  $("magnified").textContent = `${words.magnified} ${steps.magnification}`;
  const concretes = steps.concretes.length > 1 ? steps.concretes : [];
  $("concretes").replaceChildren(...concretes.map(({ name, tone, colour }) => keyEntry(swatches.area(tone, colour), name)));
  placeSliders();
  return drawStep();
}

async function showReport({ sketch, overview, steps }) {
  showSketch(sketch);
  await Promise.all([showOverview(overview), showSteps(steps)]);
  document.body.dataset.ready = "true";
}

function markSteps() {
  for (const element of document.querySelectorAll(".stepped")) element.classList.toggle("behind", !shown.stepsAreCurrent);
}

const frameOf = ({ step }) => nearest(steps.steps, (each) => Math.abs(each - step));
const stopAt = (x) => nearest(steps.stops, (stop) => Math.abs(steps.sections[stop.section] - x));
const chosenEvent = () => events().find(({ kind }) => kind === chosen.event);

function placeSliders() {
  const last = steps.steps.length - 1;
  Object.assign($("step"), { max: last, value: chosenEvent() ? frameOf(chosenEvent()) : Math.round(chosen.shareOfSteps * last) });
  Object.assign($("section"), { max: steps.stops.length - 1, value: chosen.shareOfLength === null ? steps.critical : stopAt(chosen.shareOfLength * steps.length) });
}

// A load history has many targets. The buttons of the first few are numbered, and a click on the curve finds any.
function eventButtons() {
  const targets = events().filter(({ kind }) => kind === "target");
  const reachable = events().filter((event) => targets.indexOf(event) < 12);
  return reachable.map((event) => {
    const number = targets.length > 1 && targets.indexOf(event) + 1;
    const onclick = () => goToStep(frameOf(event), event.kind === "target" ? null : event.kind);
    return html("button", { type: "button", onclick }, number ? `${event.name} ${number}` : event.name);
  });
}

function drawWholeRun() {
  const { curve, sag } = shown.overview;
  if (!curve) return drawSag(sag, shown.stepsAreCurrent ? [sectionLine()] : []);
  return drawCurve(curve, shown.others, shown.stepsAreCurrent ? steps.points[frame()] : chosenEvent()?.point);
}

function drawStep() {
  $("step-caption").textContent = steps.captions[frame()];
  $("step").setAttribute("aria-valuetext", steps.captions[frame()]);
  describeSection();
  if (steps.cracks) drawCracks();
  if (!$("details").open) return drawWholeRun();
  drawBeam();
  const widths = steps.widths && shown.overview.curve && drawWidths(steps.widths, shown.overview.curve.loadTitle);
  return Promise.all([drawWholeRun(), drawDiagrams(), drawProfile(), widths]);
}

function drawAll() {
  if (!$("result").clientWidth) return;
  if (shown.sketch) drawSketch(shown.sketch);
  if (shown.overview?.life) drawLife(shown.overview.life);
  if (steps) drawStep();
  else if (shown.overview) drawWholeRun();
}

function goToStep(index, event = null) {
  $("step").value = index;
  Object.assign(chosen, { event, shareOfSteps: frame() / (steps.steps.length - 1 || 1) });
  drawStep();
}

function goToSection(index) {
  $("section").value = index;
  chosen.shareOfLength = steps.sections[section()] / steps.length;
  drawStep();
}

let playing = null;
function togglePlay() {
  const last = steps.steps.length - 1;
  if (!playing && frame() === last) goToStep(0);
  playing = playing ? clearInterval(playing) : setInterval(() => (frame() < last ? goToStep(frame() + 1) : togglePlay()), 80);
  $("play").textContent = playing ? words.pause : words.play;
}

$("step").oninput = () => goToStep(frame());
$("section").oninput = () => goToSection($("section").value);
$("play").onclick = togglePlay;
$("details").ontoggle = () => steps && drawStep();
$("beam").onclick = ({ offsetX }) => {
  const [from, to] = inView();
  goToSection(stopAt(from + ((offsetX - MARGIN.l) / ($("beam").clientWidth - MARGIN.l - MARGIN.r)) * (to - from)));
};
onPlot.curve = {
  click({ points: [{ x, y }] }) {
    if (!shown.stepsAreCurrent) return;
    if (!shown.overview.curve) return goToSection(stopAt(x));
    const [wide, tall] = shown.overview.curve.points.map((values) => span(values).reduce((low, high) => high - low));
    goToStep(nearest(steps.points, ([u, v]) => Math.hypot((u - x) / wide, (v - y) / tall)));
  },
};
onPlot.diagrams = {
  click: ({ points }) => goToSection(stopAt(points[0].x)),
  relayout() {
    const range = $("diagrams").layout.xaxis.range;
    stretchShown = range.every((x, i) => x === steps.wholeBeam[i]) ? null : [...range];
    drawBeam();
    if (steps.cracks) drawCracks();
  },
};
// The browser counts the clicks. Plotly would time them itself, and miss the second while the first is still being drawn.
$("diagrams").addEventListener("mousedown", ({ detail }) => detail === 2 && Plotly.relayout("diagrams", { "xaxis.range": [...steps.wholeBeam] }), { capture: true });

let drawnWidth = $("result").clientWidth;
function followWidth() {
  if (drawnWidth === $("result").clientWidth) return;
  drawnWidth = $("result").clientWidth;
  drawAll();
}
new ResizeObserver(() => requestAnimationFrame(followWidth)).observe($("result"));
// A browser lays out the paper without waiting for any script, so the charts take its width beforehand.
for (const event of ["beforeprint", "afterprint"]) {
  addEventListener(event, () => {
    document.body.classList.toggle("printing", event === "beforeprint");
    followWidth();
  });
}

for (const kind of ["tension", "compression"]) $(kind).style.background = `linear-gradient(to right, ${colours.concrete}, ${colours[kind]})`;
$("crack-key").append(...keyWidths.map((width) => keyEntry(swatches.line(colours.black, "solid", thickness(width)), `${width.toLocaleString(locale)} mm`)));
