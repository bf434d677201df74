"use strict";

const byId = (id) => document.getElementById(id);
const recording = JSON.parse(byId("recording").textContent);
const panes = [...document.querySelectorAll(".pane")];

// All text goes in through textContent, so that nothing a user wrote is ever read as markup.
function add(parent, tag, text = "", className = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { textContent: text, className }));
}

function highlight(className, rows) {
  document.querySelectorAll(`.row.${className}`).forEach((row) => row.classList.remove(className));
  rows.forEach((row) => row.classList.add(className));
}

// Scrolls the row's own pane, never the page.
function reveal(row) {
  const pane = row?.parentElement;
  if (pane && (row.offsetTop < pane.scrollTop || row.offsetTop + 2 * row.offsetHeight > pane.scrollTop + pane.clientHeight)) {
    pane.scrollTop = row.offsetTop - pane.clientHeight / 3;
  }
}

// Source and code

function point(row) {
  const { line, about } = row.dataset;
  const related = line === undefined ? [row] : [...document.querySelectorAll(`.row[data-line="${line}"]`)];
  highlight("lit", related);
  reveal(related.find((other) => other.parentElement !== row.parentElement));
  for (const chosen of document.querySelectorAll("[aria-selected]")) chosen.removeAttribute("aria-selected");
  row.setAttribute("aria-selected", "true");
  row.parentElement.setAttribute("aria-activedescendant", row.id);
  byId("about").replaceChildren();
  if ("site" in row.dataset) add(byId("about"), "code", row.querySelector("code").textContent);
  add(byId("about"), "span", about);
}

for (const pane of panes) {
  const rows = [...pane.querySelectorAll(".row")];
  rows.forEach((row, index) => (row.id = `${pane.id}-${index}`));
  for (const kind of ["mousemove", "click"]) {
    pane.addEventListener(kind, (event) => {
      const row = event.target.closest(".row");
      if (row && !row.hasAttribute("aria-selected")) point(row);
    });
  }
  pane.addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1, PageDown: 15, PageUp: -15, End: Infinity, Home: -Infinity }[event.key];
    if (!step || !rows.length) return;
    event.preventDefault();
    const from = rows.indexOf(pane.querySelector("[aria-selected]") ?? pane.querySelector(".lit"));
    const row = rows[Math.max(0, Math.min(rows.length - 1, from + step))];
    point(row);
    reveal(row);
  });
}

// The machine's tubes and lamps

const STYLES = {
  tube: { margin: 7, on: "#86ffb0", off: "#173a26" },
  lamps: { margin: 1, on: "#ffb347", off: "#43392c" },
};

function dots(parent, panel, rows) {
  const { margin, on, off } = STYLES[panel.kind];
  const pitch = panel.kind === "lamps" ? 13 : panel.rows === 1 ? 6 : panel.rows > 16 ? 5 : 3.5;
  const [width, height] = [panel.bits * pitch + 2 * margin, rows * pitch + 2 * margin];
  const canvas = add(parent, "canvas");
  Object.assign(canvas, { width: 2 * width, height: 2 * height, role: "img", ariaLabel: panel.title });
  canvas.style.width = `${width}px`;
  const pen = canvas.getContext("2d");
  pen.scale(2, 2);
  return (row, cell) => {
    const bits = BigInt(`0x${cell}`).toString(2).padStart(panel.bits, "0");
    pen.clearRect(0, margin + row * pitch, width, pitch);
    [...bits].forEach((bit, column) => {
      pen.fillStyle = bit === "1" ? on : off;
      pen.beginPath();
      pen.arc(margin + (column + 0.5) * pitch, margin + (row + 0.5) * pitch, pitch * (bit === "1" ? 0.37 : 0.27), 0, 7);
      pen.fill();
    });
  };
}

// Returns, for each row of the panel, a function that shows a value there.
function build(panel, index) {
  const before = recording.panels[index - 1];
  if (before && (before.kind !== panel.kind || (panel.kind === "tube" && before.rows !== panel.rows))) {
    add(byId("panels"), "div", "", "break");
  }
  const figure = add(byId("panels"), "figure", "", panel.kind);
  add(figure, "figcaption", panel.title);
  const tube = panel.kind === "tube" && dots(figure, panel, panel.rows);
  return Array.from({ length: panel.rows }, (_, row) => {
    if (tube) return (cell) => tube(row, cell);
    const strip = add(figure, "div");
    add(strip, "span", panel.labels[row] ?? "").style.width = `${Math.max(0, ...panel.labels.map((l) => l.length))}ch`;
    if (panel.kind === "lamps") return dots(strip, panel, 1).bind(null, 0);
    const sample = add(strip, "samp");
    return (cell) => (sample.textContent = cell);
  });
}

const painters = recording.panels.flatMap(build);
const painted = [];

// The replay

const { frames } = recording;
const slider = byId("slider");
let timer = null;

function showFrame(index) {
  const frame = frames[index];
  slider.value = index;
  const cells = Object.assign([], ...frames.slice(0, index + 1).map((each) => each.cells));
  cells.forEach((cell, row) => {
    if (painted[row] !== cell) painters[row]((painted[row] = cell));
  });
  byId("registers").replaceChildren();
  frame.registers.forEach(([name, value], row) => {
    const pair = add(byId("registers"), "div");
    add(pair, "dt", name);
    add(pair, "dd", value, index && frames[index - 1].registers[row]?.[1] !== value ? "changed" : "");
  });
  byId("paper").textContent = recording.printing.slice(0, frame.printed) + frame.carriage;
  byId("paper").scrollTop = byId("paper").scrollHeight;
  const when = `${frame.count.toLocaleString("en")} instructions · ${frame.time}${recording.sampled ? " · sampled" : ""}`;
  byId("when").textContent = slider.ariaValueText = when;
  const queries = [`#source [data-line="${frame.line}"]`, ...frame.sites.map((site) => `[data-site="${site}"]`)];
  const rows = [...queries, `[data-site="${frame.call}"]`].map((query) => document.querySelector(query)).filter(Boolean);
  highlight("now", rows);
  return rows;
}

function seek(index) {
  const rows = showFrame(Math.max(0, Math.min(frames.length - 1, index)));
  for (const pane of panes) reveal(rows.findLast((row) => row.parentElement === pane));
  if (index >= frames.length - 1) pause();
}

function pause() {
  clearInterval(timer);
  timer = null;
  byId("play").textContent = "Play";
}

function play() {
  if (+slider.value === frames.length - 1) seek(0);
  timer = setInterval(() => seek(+slider.value + 1), 90);
  byId("play").textContent = "Pause";
}

slider.addEventListener("input", () => seek(+slider.value));
byId("play").addEventListener("click", () => (timer ? pause() : play()));
byId("earlier").addEventListener("click", () => seek(+slider.value - 1));
byId("later").addEventListener("click", () => seek(+slider.value + 1));
byId("theme").addEventListener("click", () => {
  const root = document.documentElement;
  const isDark = root.dataset.theme ? root.dataset.theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = isDark ? "light" : "dark";
});

showFrame(frames.length - 1);
