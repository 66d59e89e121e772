// What all the drawings and charts of a result share. Python supplies the data, already in the units shown.
"use strict";

const $ = (id) => document.getElementById(id);
const { locale, words, colours, rowColours, keyWidths } = JSON.parse($("constants").textContent);
const MARGIN = { l: 62, r: 16, t: 8, b: 42 }; // shared by the beam and its diagrams, so that they line up
const LETTER = 7.5; // the width of one in an axis's title, in pixels

const format = (value, digits) =>
  value
    .toLocaleString(locale, { minimumFractionDigits: digits, maximumFractionDigits: digits, useGrouping: false, signDisplay: "negative" })
    .replace("-", "−");
const nearest = (items, distance) => items.reduce((best, item, i) => (distance(item) < distance(items[best]) ? i : best), 0);

function bounds(values) {
  let [low, high] = [Infinity, -Infinity];
  for (const value of values) [low, high] = [Math.min(low, value), Math.max(high, value)];
  return [low, high];
}

// The range of an axis that shows these values and zero.
function span(values, padding = 0.08) {
  const [low, high] = bounds([0, ...bounds(values).filter(Number.isFinite)]);
  const gap = padding * Math.max(high - low || 10, 1e-3); // neither nothing nor rounding errors get a scale
  return [low - gap, high + gap];
}

function interpolate(xs, ys, x) {
  let i = 1;
  while (i < xs.length - 1 && xs[i] < x) i++;
  return ys[i - 1] + ((ys[i] - ys[i - 1]) * (x - xs[i - 1])) / (xs[i] - xs[i - 1] || 1);
}

// Elements are built from parts, never from markup, so that a user's words stay words.
function html(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

function svg(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

const DASHES = { solid: "none", dash: "5 3", dashdot: "7 2 2 2", dot: "2 2" };
const swatches = {
  line: (stroke, dash = "solid", width = 2) => svg("path", { d: "M0 6H22", stroke, "stroke-width": width, "stroke-dasharray": DASHES[dash] }),
  area: (fill, stroke = "none") => svg("rect", { x: 1, y: 1, width: 20, height: 10, fill, stroke }),
  circle: (fill) => svg("circle", { cx: 16, cy: 6, r: 4.5, fill }),
  square: (fill) => svg("rect", { x: 12, y: 2, width: 8, height: 8, fill }),
  "triangle-up": (fill) => svg("path", { d: "M16 1l6 10h-12z", fill }),
  diamond: (fill) => svg("path", { d: "M16 1l5 5l-5 5l-5 -5z", fill }),
  x: (stroke) => svg("path", { d: "M12 2l8 8m0 -8l-8 8", stroke, "stroke-width": 3 }),
};
const keyEntry = (swatch, name) => html("span", {}, svg("svg", { width: 22, height: 12, "aria-hidden": true }, swatch), name);

// A title in as many lines as it needs to fit along its axis.
function wrapped(text, pixels) {
  const lines = [];
  for (const word of text.split(" ")) {
    if (lines.length && (lines.at(-1).length + word.length + 1) * LETTER <= pixels) lines.push(`${lines.pop()} ${word}`);
    else lines.push(word);
  }
  return lines.join("<br>");
}

const axis = (text, more) => ({ title: { text, standoff: 6 }, gridcolor: "#ebebeb", zerolinecolor: "#777", hoverformat: ".4~r", exponentformat: "none", ...more });
const line = (x, y, color, { dash, width, ...more } = {}) => ({ x: [...x], y: [...y], mode: "lines", line: { color, dash, width }, hoverinfo: "x+y", ...more });
const dot = ([x, y], marker, more) => ({ x: [x], y: [y], mode: "markers", marker, cliponaxis: false, hoverinfo: "x+y", ...more });
const ring = (point) => dot(point, { symbol: "circle-open", color: colours.black, size: 17, line: { width: 2 } }, { hoverinfo: "skip" });

const onPlot = {}; // for each chart, the handlers of plotly's events, which it can take only once it is drawn

function plot(id, traces, layout) {
  const [chart, isNew] = [$(id), !$(id).data];
  if (!chart.clientWidth) return; // it is folded away, and is drawn when it shows
  const common = {
    width: chart.clientWidth,
    height: chart.clientHeight,
    margin: MARGIN,
    showlegend: false, // ours is text, which wraps and prints
    separators: locale === "en" ? ". " : ", ",
    uirevision: id,
    font: { family: "system-ui, sans-serif", size: 11.5, color: colours.black },
  };
  const doubleClick = id === "diagrams" ? false : "reset"; // see view.js
  const drawn = Plotly.react(chart, traces, { ...common, ...layout }, { displayModeBar: false, showTips: false, doubleClick });
  if (isNew) {
    for (const [event, handler] of Object.entries(onPlot[id] ?? {})) chart.on(`plotly_${event}`, handler);
    // Plotly would take a swipe for a zoom. Kept from it, a swipe scrolls the page and a tap is a click.
    chart.addEventListener("touchstart", (event) => event.stopPropagation(), { capture: true, passive: true });
  }
  return drawn;
}
