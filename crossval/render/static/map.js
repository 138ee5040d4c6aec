"use strict";

// Draws the map of a census. It has a square tile for each l, and each tile has a pixel for each pair (p, q).
(function censusMap(root) {
  const { top, maxN, classes, rows } = JSON.parse(root.querySelector("script").textContent);
  const triples = new Map(
    rows.map(([p, q, l, kind, failures, exceptions, last, part, whole]) => [
      `${p}, ${q}, ${l}`,
      { p, q, l, kind, failures, exceptions, first: exceptions[0] ?? null, last, part, whole },
    ]),
  );
  const failing = [...triples.values()].filter(({ first }) => first !== null);
  const isFinite = ({ failures }) => maxN === null && failures !== null;
  const worstOf = (some, badness) => some.reduce((worst, next) => (badness(next) > badness(worst) ? next : worst), some[0]);
  const mostOften = worstOf(failing.filter(isFinite), ({ failures }) => failures);
  const largestShare = worstOf(failing.filter((triple) => !isFinite(triple)), ({ part, whole }) => part / whole);
  const mostFailures = Math.max(2, mostOften?.failures ?? 0); // at least 2, since the colours divide by its logarithm
  const inputs = [...root.querySelectorAll("input")];

  // Returns grey if the conjecture never fails, blue if it fails for finitely many of all n, and otherwise orange.
  // A darker colour means more failures.
  function colour({ failures, first, part, whole }) {
    if (first === null) return "#c5cbd3";
    if (isFinite({ failures })) return `hsl(203 85% ${75 - (47 * Math.log(failures)) / Math.log(mostFailures)}%)`;
    return `hsl(22 90% ${80 - (38 * part) / whole}%)`;
  }

  function verdict({ failures, exceptions, first, last, part, whole }) {
    if (first === null) return maxN === null ? "holds for every n" : `holds for every n up to ${maxN}`;
    const listed = exceptions.length === failures ? `Exceptions: ${exceptions.join(", ")}` : `First exceptions: ${exceptions.join(", ")}`;
    if (failures === null) return `fails for infinitely many n, on ${part}/${whole} of the large ones. ${listed}`;
    const times = `${failures.toLocaleString("en")} ${failures === 1 ? "value" : "values"} of n`;
    return `fails for ${times}${maxN === null ? "" : ` up to ${maxN}`}, from ${first} to ${last}. ${listed}`;
  }

  const canvases = new Map();
  const mark = Object.assign(document.createElement("i"), { className: "mark" });

  function describeChoice() {
    const coefficients = inputs.map((input) => Number(input.value)).sort((a, b) => a - b);
    const key = coefficients.join(", ");
    const found = triples.get(key);
    root.querySelector('[role="status"]').textContent = found
      ? `(${key}), ${classes[found.kind]}: ${verdict(found)}.`
      : `(${key}) is not in the census, which takes distinct coefficients up to ${top} with gcd 1.`;
    const command = root.querySelector(".lookup code");
    command.textContent = found ? `crossval exceptions ${coefficients.join(" ")}` : "";
    command.style.visibility = found ? "" : "hidden";
    mark.remove();
    if (!found) return;
    const cell = 100 / (found.l - 2);
    const [left, fromTop] = [(found.p - 1) * cell, (found.l - 1 - found.q) * cell];
    mark.style.cssText = `left: ${left}%; top: ${fromTop}%; width: ${cell}%; height: ${cell}%`;
    canvases.get(found.l).after(mark);
  }

  function choose(coefficients) {
    inputs.forEach((input, index) => {
      input.value = coefficients[index];
    });
    describeChoice();
  }

  function offer(title, triple) {
    if (!triple) return;
    const { p, q, l } = triple;
    const button = root.querySelector(".worst").appendChild(document.createElement("button"));
    Object.assign(button, { type: "button", textContent: `${title(triple)}: (${p}, ${q}, ${l})`, onclick: () => choose([p, q, l]) });
  }

  for (let l = 3; l <= top; l++) {
    const figure = root.querySelector(".tiles").appendChild(document.createElement("figure"));
    figure.appendChild(document.createElement("figcaption")).textContent = `l = ${l}`;
    const canvas = figure.appendChild(document.createElement("div")).appendChild(document.createElement("canvas"));
    const side = l - 2; // p runs from 1 to l − 2 across, and q from l − 1 to 2 downwards
    canvas.width = side;
    canvas.height = side;
    const under = ({ offsetX, offsetY }) => {
      const cell = (offset) => Math.max(0, Math.min(side - 1, Math.floor((offset * side) / canvas.clientWidth)));
      return [1 + cell(offsetX), l - 1 - cell(offsetY), l];
    };
    // Hovering only sets the tooltip and does not choose a cell, so that moving the pointer keeps the chosen cell.
    canvas.onpointermove = (event) => {
      const [p, q] = under(event);
      canvas.title = p < q ? `(${p}, ${q}, ${l})` : "";
    };
    canvas.onclick = (event) => {
      const [p, q] = under(event);
      if (p < q) choose([p, q, l]);
    };
    canvases.set(l, canvas);
  }
  for (const triple of triples.values()) {
    const pen = canvases.get(triple.l).getContext("2d");
    pen.fillStyle = colour(triple);
    pen.fillRect(triple.p - 1, triple.l - 1 - triple.q, 1, 1);
  }
  root.querySelector('[data-scale="finite"] b:last-of-type')?.append(mostFailures.toLocaleString("en"));
  offer(({ failures }) => `Worst finite case, with ${failures.toLocaleString("en")} exceptions`, mostOften);
  offer(({ part, whole }) => `Largest share of failing n, ${part}/${whole}`, largestShare);
  root.oninput = describeChoice;
  choose(top < 5 ? [1, 2, 3] : [2, 3, 5]);
  // After Back, the browser restores the inputs' values after the scripts have run, and fires no input event.
  addEventListener("pageshow", () => setTimeout(describeChoice));
})(document.getElementById("map"));
