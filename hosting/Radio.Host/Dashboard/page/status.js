// The header, the counters, and the form that changes settings while the daemon runs.

import { attempt, byId, count, element, fillTable, fixed, request } from "./page.js";

const form = byId("settings");
const fields = [...form.querySelectorAll("input")];
const radioOnly = ["frequency", "rx_gain", "tx_gain"];
const edited = new Set();
const recent = [];

form.addEventListener("input", event => edited.add(event.target));
form.addEventListener("submit", event => {
  event.preventDefault();
  const changes = [...edited].map(field => [field.name, field.type === "checkbox" ? field.checked : field.value]);
  attempt(form, async () => {
    await request("api/settings", "PATCH", Object.fromEntries(changes));
    edited.clear();
  });
});

export function showOffline() {
  lamp("health", "No connection", "bad");
  lamp("transmitting", "TX unknown", "");
}

export function drawStatus(status, live) {
  byId("link").textContent = `${status.description} · ${status.sample_rate / 1e6} MS/s`;
  byId("problems").textContent = status.problems.join("\n");
  lamp("health", ...(status.problems.length > 0 ? ["Degraded", "bad"] : ["Running", "good"]));
  lamp("transmitting", ...(status.transmit ? ["TX on", status.link === "radio" ? "bad" : "good"] : ["TX off", ""]));
  document.querySelectorAll(".outside").forEach(field => field.hidden = status.link === "built-in");
  byId("experiment").elements.channel.placeholder = status.link === "built-in" ? "awgn,cfo=20k" : "none: the daemon's link";
  drawReadouts(status, live);
  fillTable(byId("sent"), status.transmitter.modes.map(({ mode, frames, clipped_samples }) => [mode, count(frames), count(clipped_samples)]));

  // A field that the user is changing keeps what was typed.
  for (const field of fields.filter(field => !edited.has(field) && field !== document.activeElement)) {
    field[field.type === "checkbox" ? "checked" : "value"] = status[field.name] ?? "";
    field.disabled = radioOnly.includes(field.name) && status.link !== "radio";
  }
}

function lamp(id, text, state) {
  Object.assign(byId(id), { textContent: text, className: `lamp ${state}` });
}

function drawReadouts(status, live) {
  const { receiver, transmitter, outputs } = status;
  recent.splice(0, recent.length - 6);
  recent.push({ time: status.uptime_s, samples: receiver.samples, frames: live.frame_count });
  const [oldest, newest] = [recent[0], recent.at(-1)];
  const rate = name => newest.time > oldest.time ? (newest[name] - oldest[name]) / (newest.time - oldest.time) : NaN;
  const loss = (name, value) => [name, count(value), value > 0 ? "bad" : ""];
  const readouts = [
    ["Input (MS/s)", fixed(rate("samples") / 1e6, 2)],
    ["Frames a second", fixed(rate("frames"), 0)],
    ["Frames received", count(live.frame_count)],
    ["Bad FCS", count(receiver.bad_fcs)],
    ["SNR (dB)", fixed(live.snr_db)],
    ["EVM (dB)", fixed(live.evm_db)],
    loss("Dropped samples", receiver.dropped_samples),
    loss("Gaps in the input", receiver.gaps),
    loss("Dropped packets", transmitter.dropped_packets + outputs.dropped_packets + (status.auto?.totals.abandoned_packets ?? 0)),
    ["Clipped samples", count(transmitter.modes.reduce((sum, mode) => sum + mode.clipped_samples, 0))],
  ];
  byId("readouts").replaceChildren(...readouts.map(([name, value, state]) => {
    const tile = element("div");
    tile.append(element("dt", name), element("dd", value, state));
    return tile;
  }));
}
