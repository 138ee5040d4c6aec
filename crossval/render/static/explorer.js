
// Sets up the explorer in the element `root`: connects its controls and its text panel to the drawing of the triangle.
function explore(root) {
  const LISTED = 40;
  const NONE = -1;
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const ZOOM_KEYS = { "+": 2, "=": 2, "-": 0.5 };
  const HINT = "Choose a solution in the triangle, by pointer or with the arrow keys; + zooms in on it.";
  const ON_THE_REPAIR =
    "This triple is not a witness. It comes from the repaired conjecture, which crossval's manual proves. The repair takes " +
    "s1, s2 and s3 from three whole lines (dashed), which extend beyond the triangle. Each line runs along a side of the " +
    "triangle, and is shifted inwards if it would otherwise have no integer point:";

  const one = (selector) => root.querySelector(selector);
  const all = (selector) => [...root.querySelectorAll(selector)];
  const integers = (text) => (text ? text.split(" ").map(BigInt) : []);
  const pointText = (point) => `(${point.join(", ")})`;
  const number = (value) => value.toLocaleString("en");
  const many = (value, noun, ending = "s") => `${number(value)} ${noun}${Number(value) === 1 ? "" : ending}`;
  const make = (tag, textContent) => Object.assign(document.createElement(tag), { textContent });
  const countOf = (kind, list) => list.filter((other) => other === kind).length;

  const data = JSON.parse(one("script").textContent);
  const instance = data.instance.map(BigInt);
  const coordinates = integers(data.points);
  const points = [];
  for (let first = 0; first < coordinates.length; first += 3) points.push(coordinates.slice(first, first + 3));
  const canvas = one("canvas");
  const triangle = new Triangle(canvas, instance, points, data.faces);
  const isStacked = () => one(".panel").offsetTop > canvas.offsetTop + canvas.offsetHeight;

  let view; // the page's data for the current rule or reading, with parsed `counts` and a `finder` of witnesses
  let kinds = []; // for each solution: "boundary", "covered" or "uncovered"
  let marks = []; // like `kinds`, but "lit" for each solution that has a witness with the chosen point in it
  let chosen = NONE; // the index of the chosen solution
  let witnesses = []; // the listed witnesses of the chosen solution
  let shown = NONE; // the index of the witness that is drawn
  let repair = null; // the repaired conjecture's triple for the chosen solution, while the user has it displayed

  function draw() {
    all(".witnesses button").forEach((button, index) => button.setAttribute("aria-pressed", index === shown));
    if (canvas.clientWidth) triangle.draw(marks, chosen, repair ?? witnesses[shown]);
  }

  function sumOf(witness) {
    const [s1, s2, s3] = witness.points.map(pointText);
    if (isConjectured(witness)) return `${s1} − ${s2} + ${s3}`;
    const [a, b, c] = witness.weights;
    const terms = `${a}·${s1} + ${b}·${s2} + ${c}·${s3}`.replaceAll("+ -", "− ").replace("-", "−");
    return a + b + c === 1n ? terms : `(${terms})/${a + b + c}`;
  }

  // Returns the witness's sum with one element for each term, so that lines break only between terms.
  function termsOf(witness) {
    const terms = sumOf(witness).split(/ (?=[+−] )/);
    return terms.flatMap((term) => [" ", container("span", "whole", [term])]).slice(1);
  }

  function makeButton(text, onclick) {
    return Object.assign(make("button", text), { type: "button", onclick });
  }

  function container(tag, className, children) {
    const element = Object.assign(document.createElement(tag), { className });
    element.append(...children);
    return element;
  }

  // Returns a paragraph with a button for each interior solution that has a witness with the chosen point in it.
  function whatItHelps() {
    const helped = marks.flatMap((mark, index) => (mark === "lit" ? [index] : []));
    if (!helped.length && kinds[chosen] !== "boundary") return [];
    const role = data.sampled ? "It is in the sample witness of" : "It helps to make";
    const opening = `${role} ${many(helped.length, "interior solution")}${helped.length ? ": " : "."}`;
    const buttons = helped.slice(0, LISTED).map((index) => makeButton(pointText(points[index]), () => choose(index)));
    const more = helped.length > LISTED ? `and ${number(helped.length - LISTED)} more, marked in the triangle.` : "";
    return [container("p", "helped", [opening, ...buttons, more])];
  }

  function witnessSummary() {
    const total = view.counts[chosen];
    if (!total) return "It has no witness, and on the boundary it needs none.";
    if (data.sampled) return `It has infinitely many witnesses${witnesses.length ? ". One sample:" : ", and needs none."}`;
    const opening = `It has ${many(total, "witness", "es")}, counted as ordered triples.`;
    if (!witnesses.length) return `${opening} Each is trivial: all points but this one cancel.`;
    if (BigInt(witnesses.length) === total) return `${opening} Choose one to draw it:`;
    const which = witnesses.length === LISTED ? `The first ${LISTED}, without` : "Without";
    return `${opening} ${which} mirror images and trivial ones; choose one to draw it:`;
  }

  function whyUncovered() {
    const solution = points[chosen];
    const sentence = (reason) => (typeof reason === "string" ? reason : reason[1][solution[reason[0]]]);
    const reasons = view.reasons.map((reason) => make("li", sentence(reason).replace("X,Y,Z", String(solution))));
    const elements = [make("p", `It has no witness (${view.title}).`), container("ul", "reasons", reasons)];
    if (data.lines) {
      const ask = makeButton(repair ? "Hide the repair" : "Show crossval's repair of the conjecture", toggleRepair);
      elements.push(container("p", "controls repair", [ask]));
    }
    if (repair) elements.push(make("p", ON_THE_REPAIR), container("p", "repaired", termsOf(repair)));
    return elements;
  }

  // Returns the elements that describe the chosen solution.
  function description() {
    if (chosen === NONE) return [make("p", points.length ? HINT : "")];
    const heading = make("h3", `${pointText(points[chosen])}: ${kinds[chosen]}`);
    if (kinds[chosen] === "uncovered") return [heading, ...whyUncovered()];
    return [heading, ...whatItHelps(), make("p", witnessSummary())];
  }

  function witnessItem(witness, index) {
    const show = () => {
      shown = index;
      draw();
    };
    const button = makeButton("", show);
    button.append(...termsOf(witness));
    return container("li", "", [button]);
  }

  function refresh() {
    one(".choice").replaceChildren(...description());
    one(".witnesses").replaceChildren(...witnesses.map(witnessItem));
    keepFlagsWhole(one(".panel"));
    triangle.reach(repair?.points);
    triangle.look(triangle.zoom, triangle.places[chosen]);
    draw();
  }

  function toggleRepair() {
    repair = repair ? null : repaired(points[chosen], instance, data.lines);
    refresh();
    one(".repair button").focus({ preventScroll: true });
    one(".panel").scrollTop = one(".panel").scrollHeight;
  }

  function choose(index) {
    chosen = index;
    const solution = points[index];
    const isLit = (other) => solution && kinds[other] === "covered" && view.finder.helps(solution, points[other]);
    marks = kinds.map((kind, other) => (isLit(other) ? "lit" : kind));
    witnesses = view.counts[index] ? view.finder.of(solution, LISTED) : [];
    shown = kinds[index] === "boundary" ? NONE : 0;
    repair = null;
    refresh();
    one(".panel").scrollTop = 0;
  }

  function kindOf(solution, index) {
    if (solution.includes(0n)) return "boundary";
    return view.counts[index] ? "covered" : "uncovered";
  }

  function tally() {
    if (!points.length) return "There is no solution, so there is nothing to cover.";
    const size = (kind) => number(countOf(kind, kinds));
    return (
      `${many(points.length, "solution")}: ${size("boundary")} on the boundary, ` +
      `${size("covered")} covered inside, ${size("uncovered")} uncovered.`
    );
  }

  function setView(name) {
    const { counts, listed, weights } = data.views[name];
    const finder =
      listed === null
        ? new WeightedWitnesses(points, weights.map((three) => three.map(BigInt)), name)
        : new ListedWitnesses(points, integers(listed));
    view = { ...data.views[name], counts: integers(counts), finder };
    kinds = points.map(kindOf);
    for (const next of all("[data-next]")) next.disabled = !kinds.includes(next.dataset.next);
    one(".tally").textContent = tally();
    choose(chosen);
  }

  function zoom(factor) {
    triangle.look(triangle.zoom * factor, triangle.places[chosen]);
    draw();
  }

  // Returns the index of the solution whose three coordinates are given as text, or NONE.
  function indexOf(texts) {
    const wanted = texts.map(BigInt);
    return points.findIndex((solution) => solution.every((value, axis) => value === wanted[axis]));
  }

  // Chooses the next solution of the given kind. After the last such solution, it wraps around to the first.
  function chooseNext(kind) {
    const next = kinds.indexOf(kind, chosen + 1);
    choose(next === NONE ? kinds.indexOf(kind) : next);
    revealAnswer();
  }

  // Chooses the solution that the user typed: three integers separated by commas or spaces, optionally in brackets.
  // Text with any other character is rejected.
  function chooseTyped(text) {
    const numbers = text.replaceAll("−", "-").trim().replace(/^[([]\s*(.*?)\s*[)\]]$/, "$1").split(/\s*,\s*|\s+/);
    const isTriple = numbers.length === 3 && numbers.every((number) => /^[+-]?\d+$/.test(number));
    choose(isTriple ? indexOf(numbers) : NONE);
    const refusal = isTriple ? "is not a solution." : "is not a solution: type three integers, such as 1, 0, 2.";
    if (chosen === NONE && text.trim()) one(".choice").replaceChildren(make("p", `${text} ${refusal}`));
    revealAnswer();
  }

  // Scrolls the description of the chosen solution into view. On a phone it is below the triangle, and both fit the screen.
  function revealAnswer() {
    (isStacked() ? one(".panel") : one(".choice").firstChild).scrollIntoView({ block: "nearest" });
  }

  // Chooses the nearest solution in the given direction. Sideways distance counts twice as much as distance ahead.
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
    radio.checked = radio.value === data.shown;
    radio.onchange = () => setView(radio.value);
  }
  for (const button of all("[data-zoom]")) button.onclick = () => zoom(Number(button.dataset.zoom));
  for (const button of all("[data-next]")) button.onclick = () => chooseNext(button.dataset.next);
  // The "change" event would not do. It does not fire for Enter on unchanged text, and it does fire on a click elsewhere.
  one(".goto").onkeydown = (event) => {
    if (event.key === "Enter") chooseTyped(event.target.value);
  };
  canvas.onclick = (event) => {
    choose(triangle.closest([event.offsetX, event.offsetY], Math.hypot));
    if (isStacked()) revealAnswer();
  };
  canvas.onkeydown = (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !points.length) return;
    if (event.key in ARROWS) move(ARROWS[event.key]);
    else if (event.key in ZOOM_KEYS) zoom(ZOOM_KEYS[event.key]);
    else return;
    event.preventDefault();
  };
  new ResizeObserver(draw).observe(canvas);
  if (data.start.length) chosen = indexOf(data.start);
  setView(data.shown);
}

document.querySelectorAll(".explorer").forEach(explore);
