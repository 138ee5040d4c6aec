
// Draws one method's triple graph in three columns: boundary solutions, triples, and interior solutions.
// The triples come from the page's data. This script only places them.
function drawGraph(root) {
  const [ROW, TOP, CHARACTER, MOST_MISSED, MOST_UNUSED] = [26, 40, 7, 60, 30];
  const { boundary, results, reached, missed } = JSON.parse(root.querySelector("script").textContent);
  const triples = results.flatMap((result) => result.triples.map((triple) => ({ ...triple, result: result.point })));
  const used = new Set(triples.flatMap(({ terms }) => terms.map(([point]) => point)));
  const left = boundary.filter((point) => boundary.length <= MOST_UNUSED || used.has(point));
  const uncovered = missed.slice(0, MOST_MISSED);

  const html = (tag, properties, ...children) => {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
  };
  const shape = (tag, attributes, ...children) => {
    const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
    element.append(...children);
    return element;
  };
  const widthOf = (points) => CHARACTER * Math.max(9, ...points.map((point) => point.length));

  const rows = Math.max(left.length, triples.length);
  const leftX = widthOf(left) + 12;
  const rightWidth = widthOf(results.map(({ point }) => point)) + 12;
  const width = Math.max(leftX + 150 + rightWidth, Math.min(520, document.querySelector("main").clientWidth));
  const [rightX, tripleX] = [width - rightWidth, width - rightWidth - 42];
  // The rows of each column are spread over the whole height.
  const spread = (place, count) => TOP + ROW * (rows * (place + 0.5) / count - 0.5);
  const leftY = (point) => spread(left.indexOf(point), left.length);
  const rowY = (place) => spread(place, triples.length);
  const resultY = (point) => {
    const places = triples.flatMap(({ result }, place) => (result === point ? [place] : []));
    return rowY((places[0] + places.at(-1)) / 2);
  };

  function tripleShape({ terms, result }, place) {
    // A point that occurs twice in a triple gets one line, with the sum of its weights.
    const weights = new Map();
    for (const [point, weight] of terms) weights.set(point, (weights.get(point) ?? 0n) + BigInt(weight));
    const y = rowY(place);
    const lines = [...weights].map(([point, weight]) =>
      shape("line", { class: weight < 0n ? "minus" : "plus", x1: leftX, y1: leftY(point), x2: tripleX, y2: y }),
    );
    const labels = [...weights].map(([point, weight]) => {
      const label = weight < 0n ? `−${-weight}` : `+${weight}`;
      return shape("text", { class: "weight", x: leftX + 0.2 * (tripleX - leftX), y: 0.8 * leftY(point) + 0.2 * y }, label);
    });
    const gives = shape("line", { class: "gives", x1: tripleX, y1: y, x2: rightX, y2: resultY(result) });
    const node = [shape("circle", { cx: tripleX, cy: y, r: 10 }), shape("text", { x: tripleX, y }, String(place + 1))];
    const group = shape("g", { class: "triple" }, ...lines, gives, ...node, ...labels);
    group.onclick = () => choose(place);
    return group;
  }

  function choose(chosen) {
    groups.forEach((group, place) => group.classList.toggle("chosen", place === chosen));
    buttons.forEach((button, place) => button.setAttribute("aria-pressed", place === chosen));
    chosenSum.textContent = triples.length ? `${chosen + 1}. ${triples[chosen].sum}` : "";
    keepFlagsWhole(chosenSum);
  }

  // On a phone the list of sums is below the graph, so the chosen sum is repeated above it.
  const chosenSum = html("p", { className: "chosen-sum" });
  const groups = triples.map(tripleShape);
  const buttons = triples.map(({ sum }, place) => html("button", { type: "button", onclick: () => choose(place) }, sum));
  const height = TOP + ROW * rows - 10;
  const svg = shape("svg", { width, height, role: "img", "aria-label": "The triple graph. The list beside it has each sum." });
  svg.append(
    shape("text", { class: "heading", x: leftX + 4, y: 10, "text-anchor": "end" }, "boundary"),
    shape("text", { class: "heading", x: tripleX, y: 10, "text-anchor": "middle" }, "triple"),
    shape("text", { class: "heading", x: rightX - 4, y: 10 }, "interior"),
    ...groups,
  );
  for (const point of left) {
    svg.append(shape("rect", { class: "boundary", x: leftX - 4, y: leftY(point) - 4, width: 8, height: 8 }));
    svg.append(shape("text", { x: leftX - 9, y: leftY(point), "text-anchor": "end" }, point));
  }
  for (const { point } of results) {
    svg.append(shape("circle", { class: "covered", cx: rightX, cy: resultY(point), r: 5 }));
    svg.append(shape("text", { x: rightX + 10, y: resultY(point) }, point));
  }

  const sentences = [
    triples.length
      ? "A solid line adds a boundary solution to a triple, and a dashed line subtracts it. Choose a triple or its sum to see its lines."
      : "This method has no triple that gives an interior solution of this equation.",
    results.length < reached && `The graph shows the first ${results.length} of the ${reached} interior solutions that the method gives.`,
    results.some((result) => result.has_more) && "Some solutions have more triples than are drawn.",
    left.length < boundary.length && `The graph shows only the ${left.length} of the ${boundary.length} boundary solutions that the drawn triples use.`,
  ];
  const sums = html("ol", {}, ...buttons.map((button) => html("li", {}, button)));
  root.append(html("p", { className: "note" }, sentences.filter(Boolean).join(" ")));
  root.append(html("div", { className: "drawn" }, html("div", {}, chosenSum, html("div", { className: "scroll" }, svg)), sums));
  if (missed.length) {
    const crosses = uncovered.map((point) => html("span", {}, html("b", { className: "uncovered" }, "✕ "), point));
    const more = uncovered.length < missed.length ? `and ${missed.length - uncovered.length} more` : "";
    root.append(html("p", { className: "missed" }, html("strong", {}, `No triple gives these (${missed.length}):`), ...crosses, more));
  }
  keepFlagsWhole(sums);
  choose(0);
}

document.querySelectorAll(".graph").forEach(drawGraph);
for (const radio of document.querySelectorAll('#example [name="method"]')) {
  radio.onchange = () => {
    for (const section of document.querySelectorAll("[data-method]")) section.hidden = section.dataset.method !== radio.value;
  };
}
