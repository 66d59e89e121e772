// Requests to the server. It remembers nothing of a page but its measured curves, and those can be sent again.

import { keptCurve } from "./storage.js";

const lang = locale.slice(0, 2);

// The server answered, with faults: each has a key, a line, a message and a text.
export class Refusal extends Error {
  constructor(faults) {
    super(faults[0].text);
    this.faults = faults;
  }
}
export class Unreachable extends Error {}

async function request(path, options = {}) {
  try {
    const response = await fetch(`api/${path}?lang=${lang}`, options);
    return { status: response.status, content: await response.blob() };
  } catch (error) {
    options.signal?.throwIfAborted();
    throw new Unreachable(error.message);
  }
}

export const parsed = async (content) => JSON.parse(await content.text());

async function accepted({ status, content }) {
  if (status === 200) return content;
  if (content.type !== "application/json") throw new Unreachable(`${status}`); // as it stops, or another program has its port
  throw new Refusal((await parsed(content)).errors);
}

export const get = async (path) => accepted(await request(path));
export const post = async (path, body) => accepted(await request(path, { method: "POST", body }));

// The file that a job makes of a version of the case. Aborting the signal cancels the job.
export async function fileOf(job, { id, text, edits, curve }, { signal, code } = {}) {
  const options = { method: "POST", body: JSON.stringify({ id, text, edits, curve, lang, code }), signal };
  let answer = await request(job, options);
  const recording = answer.status === 409 && (await keptCurve(curve.digest));
  if (recording) {
    await post("curves", recording);
    answer = await request(job, options);
  }
  return accepted(answer);
}

// Once its signal is aborted, a job gives no answer, however late. So an old one can never replace a newer.
export async function ask(job, version, options = {}) {
  try {
    return await parsed(await fileOf(job, version, options));
  } finally {
    options.signal?.throwIfAborted();
  }
}
