// The panels that show the received signal.

import { byId, count, element, fillTable, fixed } from "./page.js";
import { colours, Plot, roundRange } from "./plot.js";

const historySeconds = 60;
const qualityHistory = [];
const densityCanvas = document.createElement("canvas");

export function drawSignal(live, status) {
  drawSpectrum(live.spectrum, status.frequency && status.frequency - status.offset);
  drawConstellation("uniform", live.uniform);
  drawConstellation("shaped", live.shaped);
  drawChannel(live.channel_db);
  drawQuality(live);
  drawAmplitudes(live.uniform, live.shaped);
  fillTable(byId("frames"), live.frames.map(frame => [
    frame.mode, count(frame.sample), frame.bytes, fixed(frame.snr_db), fixed(frame.evm_db), fixed(frame.cfo_hz / 1e3), fixed(frame.level_db),
    frame.fcs_ok ? element("td", "good", "good") : element("td", "bad", "bad"),
  ]));
}

function drawSpectrum({ sample_rate, average_db, peak_db }, frequency) {
  const [centre, span] = [(frequency ?? 0) / 1e6, sample_rate / 1e6];
  const { min, max } = roundRange([...average_db, ...peak_db], 10, { min: -80, max: 0 });
  const plot = new Plot(byId("spectrum"),
    { label: frequency ? "Frequency (MHz)" : "Offset from the carrier (MHz)", min: centre - span / 2, max: centre + span / 2 },
    { label: "Power (dBFS per bin)", min: Math.max(min, max - 90), max },
    { legend: [["Average", colours.neutral], ["Peak", colours.faint]] });
  const trace = bins => bins.map((level, i) => [centre + (i / bins.length - 0.5) * span, level]);
  if (average_db.length === 0) {
    return plot.note("No samples yet");
  }
  plot.line(trace(peak_db), colours.faint, { "stroke-width": 1 });
  plot.line(trace(average_db), colours.neutral);
}

function drawConstellation(kind, view) {
  const reach = view?.reach ?? 8;
  const ticks = [-1, -0.5, 0, 0.5, 1].map(part => part * reach);
  const plot = new Plot(byId(kind), { label: "In-phase amplitude", min: -reach, max: reach, ticks }, { label: "Quadrature amplitude", min: -reach, max: reach, ticks }, { square: true });
  byId(`${kind}-mode`).textContent = view?.mode ?? "";
  if (view) {
    plot.image(densityImage(view.density, colours[kind]));
  } else {
    plot.note(`No ${kind} frames yet`);
  }
}

// Cells fade in with the colour, and the densest turn white.
function densityImage(base64, colour) {
  const cells = atob(base64);
  const side = densityCanvas.width = densityCanvas.height = Math.sqrt(cells.length);
  const base = [1, 3, 5].map(at => parseInt(colour.slice(at, at + 2), 16));
  const image = new ImageData(side, side);
  for (let i = 0; i < cells.length; i++) {
    const density = cells.charCodeAt(i) / 255;
    const whiteness = Math.max(0, density - 0.6) * 2;
    image.data.set([...base.map(part => part + (255 - part) * whiteness), 255 * density / 0.6], 4 * i);
  }
  densityCanvas.getContext("2d", { willReadFrequently: true }).putImageData(image, 0, 0);
  return densityCanvas.toDataURL();
}

function drawChannel(response) {
  const edge = Math.max(32, ...response.map(({ subcarrier }) => Math.abs(subcarrier) + 6));
  const { min, max } = roundRange([-10, 5, ...response.map(({ gain_db }) => gain_db)], 5);
  const plot = new Plot(byId("channel"), { label: "Subcarrier", min: -edge, max: edge }, { label: "Gain about the mean (dB)", min: Math.max(min, -40), max },
    { legend: [["Latest measured frame", colours.neutral]] });
  if (response.length === 0) {
    return plot.note("No frames yet");
  }
  plot.line(response.map(({ subcarrier, gain_db }) => [subcarrier, gain_db]), colours.neutral);
}

function drawQuality({ snr_db, evm_db }) {
  const now = performance.now() / 1000;
  qualityHistory.push({ time: now, snr: snr_db ?? NaN, evm: -(evm_db ?? NaN) });
  while (qualityHistory[0].time < now - historySeconds) {
    qualityHistory.shift();
  }
  const plot = new Plot(byId("quality"), { label: "Time (s)", min: -historySeconds, max: 0 },
    { label: "Mean of recent frames (dB)", ...roundRange(qualityHistory.flatMap(({ snr, evm }) => [snr, evm]), 5, { min: 0, max: 40 }) },
    { legend: [["SNR", colours.neutral], ["−EVM", colours.bright]] });
  plot.line(qualityHistory.map(({ time, evm }) => [time - now, evm]), colours.bright);
  plot.line(qualityHistory.map(({ time, snr }) => [time - now, snr]), colours.neutral);
}

function drawAmplitudes(uniform, shaped) {
  const levels = Math.max(4, uniform?.histogram.length ?? 0, shaped?.histogram.length ?? 0);
  const shares = [uniform?.histogram, shaped?.histogram, shaped?.pmf].flatMap(values => values ?? []);
  const plot = new Plot(byId("amplitudes"),
    { label: "Nearest amplitude", min: 0, max: 2 * levels, ticks: Array.from({ length: levels }, (_, i) => 2 * i + 1).filter((_, i) => i % Math.ceil(levels / 16) === 0) },
    { label: "Share", min: 0, max: Math.min(1, roundRange(shares, 0.1, { max: 0.5 }).max) },
    { legend: [["Uniform", colours.uniform], ["Shaped", colours.shaped], ["Shaper's pmf", colours.bright]] });
  uniform?.histogram.forEach((share, i) => plot.bar(2 * i + 0.3, 2 * i + 0.96, share, colours.uniform));
  shaped?.histogram.forEach((share, i) => plot.bar(2 * i + 1.04, 2 * i + 1.7, share, colours.shaped));
  shaped?.pmf.forEach((share, i) => plot.line([[2 * i + 0.98, share], [2 * i + 1.76, share]], colours.bright, { "stroke-width": 2.5 }));
}
