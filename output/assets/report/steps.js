// The beam's state at each step and section: its arrays unpacked, and the one that the sliders point at.

let steps = null;

function unpacked(packed) {
  const entries = Object.entries(packed).map(([name, { type, scale, base64 }]) => {
    const Values = { float32: Float32Array, int16: Int16Array, uint8: Uint8Array }[type];
    const text = atob(base64);
    const bytes = new Uint8Array(text.length);
    for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
    return [name, new Float32Array(new Values(bytes.buffer)).map((value) => value * scale)];
  });
  return Object.fromEntries(entries);
}

// Every one of `arrays` runs over the frames first; all but the diagrams then run over the sections. `cells` have no frames.
function openSteps(data) {
  const [arrays, length] = [unpacked(data.arrays), data.edges.at(-1)];
  const [highest, lowest] = bounds(data.cuts.flatMap(({ faces }) => faces));
  const rangeOf = (name) => span([...bounds(arrays[name]), ...(data.prestress?.[name] ?? [])]);
  return {
    ...data,
    arrays,
    cells: unpacked(data.cells),
    cracks: data.cracks && unpacked(data.cracks.arrays),
    length,
    highest,
    lowest,
    wholeBeam: [-0.03 * length, 1.03 * length],
    depths: [highest - 0.02 * (lowest - highest), lowest + 0.02 * (lowest - highest)],
    ranges: { moment: rangeOf("moment").reverse(), shear: rangeOf("shear"), sag: span(arrays.deflection, 0) },
  };
}

const frame = () => $("step").valueAsNumber;
const picked = () => steps.stops[$("section").valueAsNumber];
const section = () => picked().section;
const cut = () => steps.cuts[steps.cutOfSection[section()]];

const part = (values, index, count) => values.subarray((index * values.length) / count, ((index + 1) * values.length) / count);
const along = (name, at = frame()) => part(steps.arrays[name], at, steps.steps.length);
const across = (name, index = section(), at = frame()) => part(along(name, at), index, steps.sections.length);
const cellsOf = (name, index) => part(steps.cells[name], index, steps.sections.length);

// The layers of a section. Their corners are depths: top left, top right, bottom right, bottom left.
function layersOf(index) {
  const [corners, depth, concrete] = ["corners", "depth", "concrete"].map((name) => cellsOf(name, index));
  const layers = Array.from(depth, (_, j) => ({ j, depth: depth[j], concrete: concrete[j], corners: part(corners, j, depth.length) }));
  return layers.filter((layer) => layer.concrete >= 0);
}

// A staged beam has a strain for each layer. Any other has a straight line between its faces.
function strainAt(depth) {
  if (!steps.arrays.layerStrain) return interpolate(cut().faces, across("strain"), depth);
  const layers = layersOf(section());
  const { concrete } = layers[nearest(layers, (layer) => Math.abs(layer.depth - depth))];
  const own = layers.filter((layer) => layer.concrete === concrete);
  const strains = own.map(({ j }) => across("layerStrain")[j]);
  return own.length > 1 ? interpolate(own.map((layer) => layer.depth), strains, depth) : strains[0]; // on to the face
}
