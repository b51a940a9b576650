// The frame that every figure shares, on d3's scales, axes and shapes. Styles are attributes,
// so a downloaded SVG looks as it does in the page.

const INK = "#1d2329";
const FONT = "Helvetica, Arial, sans-serif";

/** Returns the range of all finite numbers in nested arrays, never of zero width. */
function extent(...arrays) {
  const [low, high] = d3.extent(arrays.flat(Infinity).filter(finite));
  if (low === undefined) return [0, 1];
  const pad = (high - low || Math.abs(low) || 1) * 0.05;
  return [low - pad, high + pad];
}

/** Returns a box for a drawing of this width. On a narrow screen it scrolls, so that its labels stay readable. */
function legible(parent, width) {
  return parent.append("div").attr("class", "scroll").append("div").style("min-width", `${0.95 * width}px`).style("max-width", `${1.2 * width}px`);
}

/** Returns an SVG with a caption and a download button. */
function canvas(parent, title, aside, width, height) {
  const node = parent.append("figure");
  const caption = node.append("figcaption");
  caption.append("span").text(title).append("small").text(aside ?? "");
  const svg = node.append("svg").attr("viewBox", [0, 0, width, height]).attr("font-family", FONT).attr("font-size", 11)
    .attr("fill", INK).attr("role", "img").attr("aria-label", title);
  const { name } = surroundings(node.node(), title);
  caption.append("button").attr("aria-label", `Download ${name}`).attr("title", "Download this figure").text("SVG")
    .on("click", () => download(node.node(), title, aside, width, height));
  return svg;
}

/** A figure's name, which no other has; the key above it under the same heading; and the controls that made it. */
function surroundings(node, title) {
  const home = node.closest("section");
  const before = [...home.querySelectorAll("h2, h3, .legend")].filter(other => other.compareDocumentPosition(node) & Node.DOCUMENT_POSITION_FOLLOWING);
  const key = before.at(-1).matches(".legend") ? before.at(-1) : null;
  const controls = [...(home.querySelector(".controls") ?? (home.matches(".pinned ~ *") ? document.querySelector(".pinned") : null))?.querySelectorAll("label:not([hidden])") ?? []];
  const chosen = label => label.querySelector("select")?.selectedOptions[0].text ?? label.querySelector("input[type=number]").value;
  return {
    name: `${home.id} ${[...home.querySelectorAll("figure")].indexOf(node) + 1}: ${title}`,
    entries: key ? [...key.children].filter(item => item.querySelector("input")?.checked !== false).map(item => d3.select(item).datum()) : [],
    choices: controls.map(label => `${label.firstChild.textContent}: ${chosen(label)}`),
  };
}

/** The file stands alone: its title is above, and its key and choices are below, at about 6 units a character. */
function download(node, title, aside, width, height) {
  const { name, entries, choices } = surroundings(node, title);
  const copy = d3.select(node.querySelector("svg").cloneNode(true));
  const heading = aside ? `${title} (${aside})` : title;
  copy.append("text").attr("y", -5).attr("font-weight", "bold").text(heading);
  let [x, y, right] = [0, height + 14, Math.max(width, 6.6 * heading.length)];
  for (const entry of [...entries, ...choices.map(label => ({ label }))]) {
    const indent = entry.color ? 28 : 0;
    const length = indent + 6 * entry.label.length + 14;
    if (x > 0 && x + length > width) [x, y] = [0, y + 16];
    const item = copy.append("g").attr("class", "key").attr("transform", `translate(${x},${y})`);
    if (entry.color) sample(item.append("line").attr("x2", 24).attr("y1", -4).attr("y2", -4), entry);
    item.append("text").attr("x", indent).text(entry.label);
    x += length;
    right = Math.max(right, x);
  }
  copy.attr("viewBox", [0, -18, right, y + 24]).attr("width", right).attr("height", y + 24);
  const text = new XMLSerializer().serializeToString(copy.node());
  d3.create("a").attr("href", `data:image/svg+xml;charset=utf-8,${encodeURIComponent(text)}`)
    .attr("download", `${name.replace(/[^\p{L}\p{N}]+/gu, "-").replace(/-$/, "")}.svg`).node().click();
}

/** Exponents are used where plain numbers would be too long. */
function tickStyle(scale) {
  const size = d3.max(scale.domain(), Math.abs);
  return size < 1e-3 || size >= 1e6 ? "~e" : "~f";
}

/** Labels a linear axis. */
function ticks(axis, scale, howMany) {
  const format = scale.tickFormat(howMany, tickStyle(scale));
  return axis.ticks(howMany).tickFormat(value => (value === 0 ? "0" : format(value))).tickSize(4).tickSizeOuter(0);
}

/** Returns the margin that holds the outer half of the last label along x, at about 6 units a character. */
function labelRoom(options) {
  const scale = d3.scaleLinear(options.x, [0, 1]);
  const last = scale.tickFormat(6, tickStyle(scale))(scale.ticks(6).at(-1) ?? 0);
  return options.xNames ? 10 : Math.max(10, 3 * last.length + 3);
}

/**
 * Draws axes, and returns the marks that can be put on them.
 * options: title, aside, x and y (domains), xLabel, yLabel, xNames and yNames (for places 0, 1, ...), xWhole, small, wide, right.
 */
function figure(parent, options) {
  // A phone gets a narrower frame, since shrinking a wide one would shrink its labels.
  const phone = innerWidth <= 600;
  const [width, height] = options.small ? [phone ? 165 : 215, 150] : options.wide && !phone ? [520, 240] : [340, 230];
  const margin = { left: options.small ? 46 : 56, right: options.right ?? labelRoom(options), top: 8, bottom: options.small ? 32 : 36 };
  const svg = canvas(parent, options.title, options.aside, width, height);
  const x = d3.scaleLinear(options.x, [margin.left, width - margin.right]);
  const y = d3.scaleLinear(options.y, [height - margin.bottom, margin.top]);
  const marks = svg.append("g");
  const named = (axis, names) => (names ? axis.tickValues(d3.range(names.length)).tickFormat(i => names[i]) : axis);
  const along = ticks(d3.axisBottom(x), x, options.small ? (phone ? 3 : 4) : 6);
  if (options.xWhole) along.tickValues(x.ticks(6).filter(Number.isInteger));
  svg.append("g").attr("transform", `translate(0,${height - margin.bottom})`)
    .call(named(along, options.xNames)).attr("font-family", FONT);
  svg.append("g").attr("transform", `translate(${margin.left},0)`)
    .call(named(ticks(d3.axisLeft(y), y, options.small ? 4 : 5), options.yNames)).attr("font-family", FONT);
  svg.append("text").attr("x", d3.mean(x.range())).attr("y", height - 4).attr("text-anchor", "middle").text(options.xLabel ?? "");
  svg.append("text").attr("transform", `translate(11,${d3.mean(y.range())}) rotate(-90)`).attr("text-anchor", "middle").text(options.yLabel ?? "");

  const stroke = (mark, style) => mark.attr("fill", "none").attr("stroke", style.color).attr("stroke-width", style.width ?? 1.7)
    .attr("stroke-dasharray", style.dash).attr("stroke-opacity", style.opacity).attr("stroke-linejoin", "round")
    // A round cap shows a point whose neighbours are missing.
    .attr("stroke-linecap", style.dash ? null : "round");
  // A line breaks at its gaps, unless it is sparse: then there would be nothing left of it.
  const drawn = points => {
    const seen = points.filter(point => finite(point[1]));
    return seen.length < 0.4 * points.length ? seen : points;
  };
  return {
    svg, x, y, marks,
    line: (xs, ys, style) => stroke(marks.append("path").datum(drawn(d3.zip(xs, ys))), style)
      .attr("d", d3.line().defined(point => finite(point[1])).x(point => x(point[0])).y(point => y(point[1]))),
    band: (xs, low, high, color, opacity) => marks.append("path").datum(low.map((value, i) => [value, high[i]])).attr("fill", color).attr("fill-opacity", opacity)
      .attr("d", d3.area().defined(ends => ends.every(finite)).x((ends, i) => x(xs[i])).y0(ends => y(ends[0])).y1(ends => y(ends[1]))),
    dots: (xs, ys, style) => marks.append("g").attr("fill", style.color).attr("fill-opacity", style.opacity)
      .selectAll("circle").data(d3.zip(xs, ys).filter(point => point.every(finite))).join("circle")
      .attr("cx", point => x(point[0])).attr("cy", point => y(point[1])).attr("r", style.radius ?? 3),
    rule(value) {
      this.line(options.x, [value, value], { color: "#5a6570", width: 0.7 });
    },
    interval(at, estimate, low, high, style) {
      this.line([at, at], [low, high], { color: style.color });
      this.dots([at], [estimate], style);
    },
  };
}
