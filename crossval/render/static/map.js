"use strict";

// The census map: a tile for each l, a pixel for each p and q.
(function censusMap(root) {
  const { top, maxN, classes, rows } = JSON.parse(root.querySelector("script").textContent);
  const triples = new Map(
    rows.map(([p, q, l, kind, failures, first, last, part, whole]) => [
      `${p}, ${q}, ${l}`,
      { p, q, l, kind, failures, first, last, part, whole },
    ]),
  );
  const most = rows.reduce((found, row) => Math.max(found, row[4] ?? 0), 2);
  const inputs = [...root.querySelectorAll("input")];

  function colour({ failures, first, part, whole }) {
    if (first === null) return "#c5cbd3";
    if (maxN === null && failures !== null) return `hsl(203 85% ${75 - (47 * Math.log(failures)) / Math.log(most)}%)`;
    return `hsl(22 90% ${80 - (38 * part) / whole}%)`;
  }

  function verdict({ failures, first, last, part, whole }) {
    if (first === null) return maxN === null ? "holds for every n" : `holds for every n up to ${maxN}`;
    if (failures === null) return `fails first for n = ${first}, and for ever after on ${part}/${whole} of all n`;
    return `fails for ${failures.toLocaleString("en")} ${failures === 1 ? "value" : "values"} of n, from ${first} to ${last}`;
  }

  function tell() {
    const key = inputs.map((input) => Number(input.value)).sort((a, b) => a - b).join(", ");
    const found = triples.get(key);
    root.querySelector('[role="status"]').textContent = found
      ? `(${key}), ${classes[found.kind]}: ${verdict(found)}.`
      : `(${key}) is not in the census, which takes distinct coefficients up to ${top} with gcd 1.`;
  }

  function point(values) {
    inputs.forEach((input, k) => (input.value = values[k]));
    tell();
  }

  const pens = new Map();
  for (let l = 3; l <= top; l++) {
    const figure = root.querySelector(".tiles").appendChild(document.createElement("figure"));
    figure.appendChild(document.createElement("figcaption")).textContent = `l = ${l}`;
    const canvas = figure.appendChild(document.createElement("canvas"));
    const side = (canvas.width = canvas.height = l - 2);
    canvas.onpointermove = canvas.onclick = ({ offsetX, offsetY }) => {
      const cell = (offset) => Math.max(0, Math.min(side - 1, Math.floor((offset * side) / canvas.clientWidth)));
      const [p, q] = [1 + cell(offsetX), l - 1 - cell(offsetY)];
      if (p < q) point([p, q, l]);
    };
    pens.set(l, canvas.getContext("2d"));
  }
  for (const triple of triples.values()) {
    const pen = pens.get(triple.l);
    pen.fillStyle = colour(triple);
    pen.fillRect(triple.p - 1, triple.l - 1 - triple.q, 1, 1);
  }
  root.oninput = tell;
  point(top < 5 ? [1, 2, 3] : [2, 3, 5]);
})(document.getElementById("map"));
