// A small SVG plotter: labelled axes, lines, bars, points with intervals, and a legend.

export const colours = { uniform: "#58b7ff", shaped: "#ffb454", neutral: "#62d394", faint: "#6d7b93", bright: "#f2f5fa" };
export const palette = [colours.uniform, colours.shaped, colours.neutral, "#e58cff", "#ff7b7b", "#d8de6a", "#7ce0e0", "#c9a58a"];

const margin = { left: 52, right: 16, top: 6, bottom: 36 };
const legendRow = 16;
const letterWidth = 6.2;
const superscripts = { "-": "⁻", 0: "⁰", 1: "¹", 2: "²", 3: "³", 4: "⁴", 5: "⁵", 6: "⁶", 7: "⁷", 8: "⁸", 9: "⁹" };

function roundTicks(min, max, pixels, spacing) {
  const rough = (max - min) * spacing / Math.max(pixels, spacing);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * [1, 2, 5, 10].find(multiple => multiple * decade >= rough * 0.999);
  const ticks = [];
  for (let i = Math.ceil(min / step - 1e-9); i * step <= max + step * 1e-9; i++) {
    ticks.push(Number((i * step).toPrecision(12)));
  }
  return ticks;
}

function decadeTicks(min, max) {
  const first = Math.round(Math.log10(min));
  return Array.from({ length: Math.round(Math.log10(max)) - first + 1 }, (_, i) => 10 ** (first + i));
}

const decadeText = value => "10" + [...String(Math.round(Math.log10(value)))].map(digit => superscripts[digit]).join("");

// The range of the values, widened to multiples of step so that axes do not twitch.
export function roundRange(values, step, fallback) {
  const finite = values.filter(Number.isFinite);
  return finite.length === 0 ? fallback
    : { min: Math.floor(Math.min(...finite) / step - 0.2) * step, max: Math.ceil(Math.max(...finite) / step + 0.2) * step };
}

export class Plot {
  // An axis is { label, min, max, log?, ticks? }; a legend entry is [text, colour].
  constructor(svg, x, y, { legend = [], square = false } = {}) {
    svg.replaceChildren();
    this.svg = svg;
    this.left = margin.left;
    this.width = Math.max(svg.clientWidth - margin.left - margin.right, 50);
    this.top = margin.top + this.drawLegend(legend);
    this.height = svg.clientHeight - this.top - margin.bottom;
    if (square) {
      const side = Math.min(this.width, this.height);
      this.left += (this.width - side) / 2;
      this.width = this.height = side;
    }
    const fraction = (axis, value) => Math.min(1, Math.max(0,
      axis.log ? Math.log(value / axis.min) / Math.log(axis.max / axis.min) : (value - axis.min) / (axis.max - axis.min)));
    this.x = value => this.left + fraction(x, value) * this.width;
    this.y = value => this.top + (1 - fraction(y, value)) * this.height;
    this.drawAxes(x, y);
  }

  add(tag, attributes, text = "") {
    const node = document.createElementNS(this.svg.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => node.setAttribute(name, value));
    node.textContent = text;
    return this.svg.appendChild(node);
  }

  drawLegend(entries) {
    let [x, y] = [0, 0];
    for (const [text, colour] of entries) {
      const length = 30 + text.length * letterWidth;
      if (x > 0 && x + length > this.width + 12) {
        [x, y] = [0, y + legendRow];
      }
      this.add("rect", { x: this.left + x, y: y + 6, width: 12, height: 4, rx: 2, fill: colour });
      this.add("text", { x: this.left + x + 17, y: y + 12, class: "legend" }, text);
      x += length;
    }
    return entries.length === 0 ? 0 : y + legendRow;
  }

  drawAxes(x, y) {
    const [right, bottom] = [this.left + this.width, this.top + this.height];
    this.add("rect", { x: this.left, y: this.top, width: this.width, height: this.height, class: "well" });
    for (const tick of x.ticks ?? roundTicks(x.min, x.max, this.width, 50)) {
      this.add("line", { x1: this.x(tick), x2: this.x(tick), y1: this.top, y2: bottom, class: "grid" });
      this.add("text", { x: this.x(tick), y: bottom + 15, "text-anchor": "middle" }, tick);
    }
    for (const tick of y.ticks ?? (y.log ? decadeTicks(y.min, y.max) : roundTicks(y.min, y.max, this.height, 28))) {
      this.add("line", { x1: this.left, x2: right, y1: this.y(tick), y2: this.y(tick), class: "grid" });
      this.add("text", { x: this.left - 6, y: this.y(tick) + 4, "text-anchor": "end" }, y.log ? decadeText(tick) : tick);
    }
    this.add("text", { x: this.left + this.width / 2, y: bottom + 31, "text-anchor": "middle" }, x.label);
    this.add("text", { transform: `translate(${this.left - 40} ${this.top + this.height / 2}) rotate(-90)`, "text-anchor": "middle" }, y.label);
  }

  // The line breaks at a missing value.
  line(points, colour, attributes = {}) {
    const path = points.map(([x, y], i) => !Number.isFinite(y) ? ""
      : `${Number.isFinite(points[i - 1]?.[1]) ? "L" : "M"}${this.x(x).toFixed(1)} ${this.y(y).toFixed(1)}h0`).join("");
    this.add("path", { d: path, class: "trace", fill: "none", stroke: colour, "stroke-width": 1.5, "stroke-linejoin": "round", "stroke-linecap": "round", ...attributes });
  }

  bar(from, to, value, colour) {
    this.add("rect", { x: this.x(from), y: this.y(value), width: this.x(to) - this.x(from), height: this.y(0) - this.y(value), class: "bar", fill: colour });
  }

  point(x, y, colour, tip, hollow = false) {
    const dot = this.add("circle", { cx: this.x(x), cy: this.y(y), r: 3.5, class: "point", stroke: colour, fill: hollow ? "#090c12" : colour });
    dot.appendChild(this.add("title", {}, tip));
  }

  image(href) {
    this.add("image", { href, x: this.left, y: this.top, width: this.width, height: this.height });
  }

  note(text) {
    this.add("text", { x: this.left + this.width / 2, y: this.top + this.height / 2 - 6, "text-anchor": "middle" }, text);
  }
}
