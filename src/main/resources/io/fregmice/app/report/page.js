"use strict";
// What both kinds of page share: data, colours, sections, tables and controls.
// Users' text enters the page only through d3's text(), never as markup.

const data = JSON.parse(document.getElementById("data").textContent, (key, value) =>
  value === "NaN" && !["name", "label", "variable", "title", "unit", "level", "outcome"].includes(key) ? NaN : value);

// Okabe and Ito's colours. Methods also differ in dash, so they survive printing in grey.
const METHODS = {
  fregmice: { label: "fregMICE", color: "#0072b2" },
  cca: { label: "Complete cases", color: "#d55e00", dash: "6 3" },
  mean: { label: "Mean imputation", color: "#009e73", dash: "2 2" },
  anm: { label: "Nothing missing", color: "#1d2329", dash: "8 2 2 2" },
};
const OBSERVED = { label: "Observed", color: "#8a939c" };
const IMPUTED = { label: "Imputed", color: METHODS.fregmice.color };
const GROUP_COLORS = ["#332288", "#e69f00", "#aa4499", "#56b4e9", "#999933", "#882255"];

const finite = Number.isFinite;
const count = d3.format(",");
const percent = value => (finite(value) ? d3.format(".3~p")(value) : "–");
const fixed = (value, digits) => (finite(value) ? d3.format(`.${digits}f`)(value) : "–");
const pValue = p => (p < 0.001 ? "< 0.001" : fixed(p, 3));

function number(value) {
  const size = Math.abs(value);
  return !finite(value) ? "–" : d3.format(size > 0 && (size < 1e-4 || size >= 1e7) ? ".2e" : size >= 1000 ? ",.0f" : ".3~r")(value);
}

function heading(subtitle) {
  d3.select("header").append("h1").text(data.title);
  note(d3.select("header"), subtitle);
}

function section(id, title) {
  d3.select("nav").append("a").attr("href", `#${id}`).text(title);
  const node = d3.select("main").append("section").attr("id", id);
  node.append("h2").text(title);
  return node;
}

function note(parent, text) {
  return parent.append("p").attr("class", "note").text(text);
}

function facts(parent, pairs) {
  const items = parent.append("div").attr("class", "facts").selectAll("div").data(pairs).join("div");
  items.append("b").text(pair => pair[0]);
  items.append("span").attr("class", "note").text(pair => pair[1]);
}

function warnings(parent, texts) {
  if (texts.length === 0) {
    note(parent, "There were no warnings.");
    return;
  }
  const box = parent.append("div").attr("class", "warnings");
  box.append("p").append("b").text(texts.length === 1 ? "Warning" : "Warnings");
  box.append("ul").selectAll("li").data(texts).join("li").text(text => text);
}

/** A table whose first `textColumns` columns are words, and the rest numbers. */
function table(parent, header, rows, textColumns = 1) {
  const node = parent.append("div").attr("class", "scroll").append("table");
  const fill = cells => cells.text(cell => cell).classed("text", (cell, c) => c < textColumns);
  fill(node.append("thead").append("tr").selectAll("th").data(header).join("th"));
  fill(node.append("tbody").selectAll("tr").data(rows).join("tr").selectAll("td").data(row => row).join("td"));
}

function panels(parent, kind = "") {
  return parent.append("div").attr("class", `panels ${kind}`);
}

/** Gives a line the look of an entry of a key. */
function sample(line, style) {
  line.attr("stroke", style.color).attr("stroke-opacity", style.opacity).attr("stroke-width", style.width ?? 2).attr("stroke-dasharray", style.dash);
}

/** A key. An entry with `toggle` gets a checkbox, and is called with its state. */
function legend(parent, entries) {
  const node = parent.append("div").attr("class", "legend");
  for (const entry of entries) {
    const item = node.append(entry.toggle ? "label" : "span").datum(entry);
    if (entry.toggle) {
      item.append("input").attr("type", "checkbox").attr("autocomplete", "off").property("checked", true).on("change", event => entry.toggle(event.target.checked));
    }
    sample(item.append("svg").attr("width", 26).attr("height", 12).style("flex", "none").append("line").attr("x2", 26).attr("y1", 6).attr("y2", 6), entry);
    item.append("span").text(entry.label);
  }
}

/**
 * A menu of labels. `change` is called with the index of the chosen one. No control lets the browser
 * restore its value after Back, since the figures would still be those of the defaults.
 */
function menu(parent, label, options, chosen, change) {
  const node = parent.append("label");
  node.append("span").text(label);
  node.append("select").attr("aria-label", label).attr("autocomplete", "off").on("change", event => change(event.target.selectedIndex))
    .selectAll("option").data(options).join("option").text(option => option).property("selected", (option, i) => i === chosen);
  return node;
}

addEventListener("beforeprint", () => {
  const folded = d3.selectAll("details:not([open])").property("open", true);
  addEventListener("afterprint", () => folded.property("open", false), { once: true });
});
