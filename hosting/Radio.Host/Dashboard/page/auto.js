// The panels of the mode auto: how the link follows its channel.

import { byId, count, fillTable, fixed } from "./page.js";
import { colours, Plot, roundRange } from "./plot.js";

const historySeconds = 30;
const history = [];

export function drawAuto({ auto, receiver }) {
  document.querySelectorAll(".auto").forEach(panel => panel.hidden = !auto);
  if (!auto) {
    history.length = 0;
    return;
  }

  const now = performance.now() / 1000;
  history.push({ time: now, sending: auto.sending, receiving: auto.receiving });
  while (history[0].time < now - historySeconds) {
    history.shift();
  }

  // The direction that has lately carried more, so that the panels do not flicker between the two.
  const carried = direction => history.slice(-10).reduce((sum, entry) => sum + entry[direction].goodput_mbps, 0);
  const direction = carried("receiving") > carried("sending") ? "receiving" : "sending";
  document.querySelectorAll(".auto .direction").forEach(label => label.textContent = direction);
  drawRates(direction, now);
  drawLoad(auto[direction]);
  drawFigures(auto, receiver);
}

function drawRates(direction, now) {
  const trace = name => history.map(entry => [entry.time - now, entry[direction][name]]);
  const [rate, goodput] = [trace("rate_mbps"), trace("goodput_mbps")];
  const { max } = roundRange([...rate, ...goodput].map(([, value]) => value), 5);
  const plot = new Plot(byId("auto-rates"), { label: "Time (s)", min: -historySeconds, max: 0 }, { label: "Mbit/s", min: 0, max },
    { legend: [["Rate of the latest frame", colours.shaped], ["Goodput", colours.neutral]] });
  plot.line(rate, colours.shaped);
  plot.line(goodput, colours.neutral);
}

function drawLoad({ bits, snr_db }) {
  const capacity = snr_db.map(snr => Math.log2(1 + 10 ** (snr / 10)));
  const plot = new Plot(byId("auto-load"), { label: "Data subcarrier, from the lowest", min: 0, max: Math.max(bits.length, capacity.length, 1) },
    { label: "Data bits a symbol", min: 0, max: roundRange([10, ...bits, ...capacity], 2).max },
    { legend: [["Load of the latest frame", colours.shaped], ["Capacity at the reported SNR", colours.bright]] });
  if (bits.length === 0) {
    plot.note("No data frames yet");
  }
  bits.forEach((load, tone) => plot.bar(tone + 0.1, tone + 0.9, load, colours.shaped));
  plot.line(capacity.map((limit, tone) => [tone + 0.5, limit]), colours.bright);
}

function drawFigures({ connected, sending, receiving, round_trip_ms, margin_db, totals }, receiver) {
  const both = name => `${fixed(sending[name])} / ${fixed(receiving[name])}`;
  byId("auto-peer").textContent = connected ? "the peer answers" : "no peer answers";
  fillTable(byId("auto-figures"), [
    ["Rate out / in (Mbit/s)", both("rate_mbps")],
    ["Goodput out / in", both("goodput_mbps")],
    ["Round trip (ms)", fixed(round_trip_ms)],
    ["Margin (dB)", fixed(Math.round(10 * margin_db) / 10)],
    ["Packets acknowledged", count(totals.acknowledged_packets)],
    ["Retransmitted", count(totals.retransmitted_packets)],
    ["Given up", count(totals.abandoned_packets)],
    ["Replies missed", count(totals.timeouts)],
    ["Frames without their map", count(receiver.missing_map)],
  ]);
}
