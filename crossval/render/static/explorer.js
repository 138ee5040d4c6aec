
// Wires one explorer's controls to its triangle.
function explore(root) {
  const LISTED = 40;
  const NONE = -1;
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const ZOOM_KEYS = { "+": 2, "=": 2, "-": 0.5 };
  const HINT = "Choose a solution in the triangle, by pointer or with the arrow keys; + zooms in on it.";
  const ON_THE_REPAIR =
    "The triple that is drawn is not the paper's, but that of our repair, proved in the manual. It takes s1, s2, s3 " +
    "from three whole lines (dashed), which leave the triangle, and shifts a line that has no integer point:";

  const one = (selector) => root.querySelector(selector);
  const all = (selector) => [...root.querySelectorAll(selector)];
  const integers = (text) => (text ? text.split(" ").map(BigInt) : []);
  const spell = (point) => `(${point.join(", ")})`;
  const number = (value) => value.toLocaleString("en");
  const many = (value, noun, ending = "s") => `${number(value)} ${noun}${Number(value) === 1 ? "" : ending}`;
  const make = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  const countOf = (kind, list) => list.filter((other) => other === kind).length;

  const data = JSON.parse(one("script").textContent);
  const instance = data.instance.map(BigInt);
  const coordinates = integers(data.points);
  const points = [];
  for (let first = 0; first < coordinates.length; first += 3) points.push(coordinates.slice(first, first + 3));
  const counts = { union: integers(data.witnesses.union), faces: integers(data.witnesses.faces) };
  const finder = new WitnessFinder(points);
  const canvas = one("canvas");
  const triangle = new Triangle(canvas, instance, points, data.faces);

  let { reading } = data;
  let kinds = []; // for each solution: "boundary", "covered" or "uncovered"
  let marks = []; // the same, but "lit" for those that the chosen boundary point helps to make
  let chosen = NONE; // the index of a solution
  let witnesses = []; // of the chosen solution; for an uncovered one, its repair
  let shown = NONE; // the index of the witness that is drawn

  function draw() {
    all(".witnesses button").forEach((button, index) => button.setAttribute("aria-pressed", index === shown));
    if (canvas.clientWidth) triangle.draw(marks, chosen, witnesses[shown]);
  }

  function sentencesOnWitnesses() {
    const total = counts[reading][chosen];
    const sentences = [];
    if (kinds[chosen] === "boundary") {
      sentences.push(`It helps to make ${many(countOf("lit", marks), "interior solution")}.`);
    }
    sentences.push(`It has ${many(total, "witness", "es")}, counted as ordered triples.`);
    if (witnesses.length) {
      const opening = witnesses.length === LISTED ? `The first ${LISTED}, without` : "Without";
      sentences.push(`${opening} mirror images and trivial ones; choose one to draw it:`);
    } else if (total) {
      sentences.push("All are trivial: s2 cancels s1 or s3.");
    }
    return sentences;
  }

  // The elements that tell of the chosen solution.
  function description() {
    if (chosen === NONE) return [make("p", points.length ? HINT : "")];
    const solution = points[chosen];
    const heading = make("h3", `${spell(solution)}: ${kinds[chosen]}`);
    if (kinds[chosen] !== "uncovered") return [heading, ...sentencesOnWitnesses().map((text) => make("p", text))];
    return [
      heading,
      make("p", `It has no witness in the ${reading} reading. For a reason that can be checked by hand:`),
      make("code", `crossval coverage ${instance.join(" ")} --reading ${reading} --explain ${solution}`),
      make("p", ON_THE_REPAIR),
    ];
  }

  function witnessItem([s1, s2, s3], index) {
    const button = make("button", `${spell(s1)} − ${spell(s2)} + ${spell(s3)}`);
    button.onclick = () => {
      shown = index;
      draw();
    };
    const item = make("li", "");
    item.append(button);
    return item;
  }

  function choose(index) {
    chosen = index;
    const solution = points[index];
    const onBoundary = kinds[index] === "boundary";
    const repair = kinds[index] === "uncovered" ? WitnessFinder.repaired(solution, instance, data.lines) : null;
    marks = kinds.map((kind, other) => {
      const isLit = onBoundary && kind === "covered" && finder.helps(solution, points[other], reading);
      return isLit ? "lit" : kind;
    });
    if (repair) witnesses = [repair];
    else if (solution) witnesses = finder.of(solution, reading, LISTED);
    else witnesses = [];
    shown = onBoundary ? NONE : 0;
    one(".choice").replaceChildren(...description());
    one(".witnesses").replaceChildren(...witnesses.map(witnessItem));
    triangle.reach(repair);
    triangle.look(triangle.zoom, triangle.places[index]);
    draw();
  }

  function kindOf(solution, index) {
    if (solution.includes(0n)) return "boundary";
    return counts[reading][index] ? "covered" : "uncovered";
  }

  function tally() {
    if (!points.length) return "There is no solution, so there is nothing to cover.";
    const size = (kind) => number(countOf(kind, kinds));
    return (
      `${many(points.length, "solution")}: ${size("boundary")} on the boundary, ` +
      `${size("covered")} covered inside, ${size("uncovered")} uncovered.`
    );
  }

  function setReading(name) {
    reading = name;
    kinds = points.map(kindOf);
    for (const button of all("[data-next]")) button.disabled = !kinds.includes(button.dataset.next);
    one(".tally").textContent = tally();
    choose(chosen);
  }

  function zoom(factor) {
    triangle.look(triangle.zoom * factor, triangle.places[chosen]);
    draw();
  }

  // The index of the solution whose three coordinates are given as text, or NONE.
  function indexOf(texts) {
    const wanted = texts.map(BigInt);
    return points.findIndex((solution) => solution.every((value, axis) => value === wanted[axis]));
  }

  // After the last solution of a kind comes the first again.
  function chooseNext(kind) {
    const next = kinds.indexOf(kind, chosen + 1);
    choose(next === NONE ? kinds.indexOf(kind) : next);
  }

  function chooseTyped(text) {
    const numbers = text.match(/-?\d+/g) ?? [];
    choose(numbers.length === 3 ? indexOf(numbers) : NONE);
    if (chosen === NONE && text) one(".choice").replaceChildren(make("p", `${text} is not a solution.`));
  }

  // The nearest solution in a direction. A step aside costs twice as much as a step ahead.
  function move([directionX, directionY]) {
    function cost(dx, dy) {
      const ahead = dx * directionX + dy * directionY;
      const aside = Math.abs(dx * directionY - dy * directionX);
      return ahead > 1e-9 ? ahead + 2 * aside : Infinity;
    }
    const next = chosen === NONE ? 0 : triangle.closest(triangle.pixel(triangle.places[chosen]), cost);
    if (next !== NONE) choose(next);
  }

  for (const radio of all('[type="radio"]')) {
    radio.checked = radio.value === reading;
    radio.onchange = () => setReading(radio.value);
  }
  for (const button of all("[data-zoom]")) button.onclick = () => zoom(Number(button.dataset.zoom));
  for (const button of all("[data-next]")) button.onclick = () => chooseNext(button.dataset.next);
  one(".goto").onchange = (event) => chooseTyped(event.target.value);
  canvas.onclick = (event) => choose(triangle.closest([event.offsetX, event.offsetY], Math.hypot));
  canvas.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !points.length) return;
    if (event.key in ARROWS) move(ARROWS[event.key]);
    else if (event.key in ZOOM_KEYS) zoom(ZOOM_KEYS[event.key]);
    else return;
    event.preventDefault();
  };
  new ResizeObserver(draw).observe(canvas);
  if (data.start.length) chosen = indexOf(data.start);
  setReading(reading);
}

document.querySelectorAll(".explorer").forEach(explore);
