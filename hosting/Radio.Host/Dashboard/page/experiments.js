// The form that starts an experiment, the list of runs, and the curves of the chosen one.

import { attempt, byId, element, fixed, request } from "./page.js";
import { colours, palette, Plot, roundRange } from "./plot.js";

const form = byId("experiment");
const files = { report: "report.html", csv: "points.csv", svg: "plot.svg", pdf: "plot.pdf", png: "plot.png" };
let chosen = null;
let shownList = "";
let shownRun = "";

form.addEventListener("submit", event => {
  event.preventDefault();
  const { role = "", ...plan } = Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim() !== ""));
  plan.modes = plan.modes?.split("\n").map(line => line.trim()).filter(line => line !== "");
  attempt(form, async () => chosen = (await request(`api/experiments?role=${role}`, "POST", plan)).id);
});

for (const action of ["stop", "resume"]) {
  byId(`run-${action}`).addEventListener("click", () => attempt(form, () => request(`api/experiments/${chosen}/${action}`, "POST")));
}

export async function refreshExperiments() {
  const wanted = chosen;
  const runs = await request("api/experiments");
  if (chosen === wanted && !runs.some(run => run.id === chosen)) {
    chosen = runs[0]?.id ?? null;
  }

  // A run whose file is damaged has only its line in the list.
  const entry = runs.find(run => run.id === chosen);
  const run = entry && await request(`api/experiments/${entry.id}`).catch(() => entry);

  // Redrawing what has not changed would take away the focus and the tooltips.
  const [list, detail] = [JSON.stringify([runs, chosen]), JSON.stringify([run, byId("curves").clientWidth])];
  if (list !== shownList) {
    drawList(runs);
  }
  if (detail !== shownRun) {
    drawRun(run);
  }
  [shownList, shownRun] = [list, detail];
}

function drawList(runs) {
  byId("runs").replaceChildren(...runs.map(run => {
    const button = element("button", [run.id, run.state, run.label].filter(Boolean).join(" · "));
    button.setAttribute("aria-current", run.id === chosen);
    button.addEventListener("click", () => chosen = run.id);
    const item = element("li");
    item.append(button);
    return item;
  }));
}

function drawRun(run) {
  const { arms = [], gains = [], warnings = [], link } = run?.results ?? {};
  const running = run?.state === "running";
  drawCurves(arms, gains[0]?.target_fer ?? 0.01);
  byId("run-title").textContent = run?.label || run?.id || "";
  byId("run-progress").value = run?.progress ?? 0;
  byId("run-state").textContent = [run?.state, run?.detail].filter(Boolean).join(": ");
  byId("run-stop").hidden = !running;
  byId("run-resume").hidden = !["stopped", "failed"].includes(run?.state);
  byId("run-files").hidden = !arms.some(arm => arm.points.length > 0);
  byId("gains").textContent = gains.map((gain, i) => gainText(arms[i + 1].name, gain)).join("\n");
  byId("run-link").textContent = link ? `Link: ${link}` : "";
  byId("warnings").textContent = running ? "" : warnings.join("\n");
  for (const [id, name] of run ? Object.entries(files) : []) {
    Object.assign(byId(id), { href: `api/experiments/${run.id}/${name}`, download: `${run.id}-${name}` });
  }
}

function gainText(name, { target_fer, gain_db, low_db, high_db }) {
  const gain = gain_db === null ? "not reached" : `${fixed(gain_db, 2)} dB (95% interval ${fixed(low_db, 2)} to ${fixed(high_db, 2)})`;
  return `Gain of ${name} at a frame error rate of ${target_fer}: ${gain}`;
}

function drawCurves(allArms, target) {
  // Over the air, points have only a transmit level until the receiver has estimated the SNR. A transmitting role has no error rates.
  const bySnr = allArms.every(arm => arm.points.every(point => point.snr_db !== null));
  const scored = points => points.filter(point => point.fer !== null).map(point => ({ ...point, x: bySnr ? point.snr_db : point.level_db }));
  const arms = allArms.map(arm => ({ name: arm.name, points: scored(arm.points) }));
  const points = arms.flatMap(arm => arm.points);
  const floor = 10 ** Math.floor(Math.log10(Math.min(target / 2, ...points.map(point => point.fer || point.fer_high))));
  const axis = { label: bySnr ? "SNR (dB)" : "Transmit level (dBFS)", ...roundRange(points.map(point => point.x), 0.5, { min: 12, max: 22 }) };
  const colourOf = arm => palette[arm % palette.length];
  const plot = new Plot(byId("curves"), axis, { label: "Frame error rate, with 95% intervals", min: floor, max: 1, log: true },
    { legend: arms.map((arm, i) => [arm.name, colourOf(i)]) });
  plot.line([[axis.min, target], [axis.max, target]], colours.faint, { "stroke-dasharray": "4 5" });
  if (points.length === 0) {
    plot.note(arms.length === 0 ? "Start an experiment to see its curves grow" : "Waiting for the first point");
  }
  arms.forEach((arm, i) => {
    // A point that is not joined to the one before starts a new line.
    const path = arm.points.flatMap(({ x, fer, joined }) => [...joined ? [] : [[x, NaN]], [x, fer || NaN]]);
    plot.line(path, colourOf(i), { "stroke-width": 2 });
    for (const { x, sent, delivered, fer, fer_low, fer_high } of arm.points) {
      // A point with no error has only an upper bound, drawn hollow.
      plot.line([[x, fer_low], [x, fer_high]], colourOf(i), { opacity: 0.55 });
      plot.point(x, fer || fer_high, colourOf(i), `${sent - delivered} of ${sent} lost at ${fixed(x, 2)} dB`, fer === 0);
    }
  });
}
