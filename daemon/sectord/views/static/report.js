// Draws the parts that a report file holds.

import { drawBriefing } from "./briefing.js";
import { createChart } from "./chart.js";
import { figureList } from "./details.js";
import { fill, html } from "./dom.js";
import { number, sentence } from "./format.js";
import { createScene } from "./scene.js";

const STARTS_AS_NUMBER = /^[-+−±]?\d+(?!\w)/;

const PARTS = {
  Scene: (scene) =>
    scene.windows.length ? createScene(scene).element : html("p", {}, "The schedule is empty."),
  Briefings: () => briefings(parts.find(({ type }) => type === "Scene")),
  Heading: ({ text }) => html("h2", {}, text),
  Text: ({ text }) => html("p", {}, text),
  Caveat: ({ text }) => html("p", { class: "notice warning" }, `${sentence(text)}.`),
  Figures: ({ values }) => figureList(values),
  Table: (table) => card("table-card", table, createTable(table)),
  Chart: (chart) => card("chart-card", chart, createChart(chart)),
  Pictures: ({ pictures }) => html("div", { class: "pictures" }, pictures.map(figure)),
};

function figure({ caption, svg }) {
  const picture = html("img", { src: `data:image/svg+xml,${encodeURIComponent(svg)}`, alt: caption });
  return html("figure", { class: "panel" }, html("figcaption", {}, caption), picture);
}

function briefings(scene) {
  const sheets = scene.windows
    .filter(({ briefing }) => briefing)
    .map((window) =>
      html("section", { class: "panel briefing-card" }, drawBriefing(window.briefing, window, scene)),
    );
  return sheets.length > 0 && [html("h2", {}, "Briefings"), sheets];
}

function card(name, { title, note }, content) {
  const footnote = note && html("p", { class: "muted" }, note);
  return html("section", { class: `panel ${name}` }, html("h3", {}, title), content, footnote);
}

function createTable({ columns, rows }) {
  const words = rows.map((row) =>
    row.map((cell) => (typeof cell === "number" ? number(cell) : String(cell ?? "–"))),
  );
  const isFigure = columns.map((_, i) => i > 0 && words.some((row) => STARTS_AS_NUMBER.test(row[i])));
  const line = (tag, cells) =>
    html(
      "tr",
      {},
      cells.map((cell, i) => html(tag, { class: isFigure[i] && "figure" }, cell)),
    );
  return html(
    "table",
    {},
    html("thead", {}, line("th", columns)),
    html(
      "tbody",
      {},
      words.map((row) => line("td", row)),
    ),
  );
}

const parts = JSON.parse(document.getElementById("parts").textContent);
fill(
  document.getElementById("report"),
  parts.map((part) => PARTS[part.type](part)),
);
