
// Builds the report's table of instances, which the reader can filter, sort and view one page at a time.
(function instanceTable(root) {
  const PAGE = 25;
  const { columns, solvers, codes, findings, rows, mostCovered } = JSON.parse(root.querySelector("script").textContent);
  // These are indices into a row. The equation's coefficients and n come between LABEL and COUNT.
  const FAMILY = 1;
  const LABEL = 2;
  const COUNT = columns.length - 1;
  const COUNT_ALONE = columns.length;
  const CODES = columns.length + 1;
  const FAULTS = Object.keys(codes).filter((verdict) => verdict !== "agree" && verdict !== "skipped");
  const field = (name) => root.querySelector(`[name="${name}"]`).value;
  const textOf = (row) => `${row[FAMILY]} ${row[LABEL]}`.toLowerCase();
  const numbersOf = (row) => row.slice(LABEL + 1, COUNT).join(", ").split(", ");
  let matching = rows;
  let meaning = "";
  let page = 0;
  let column = 0;
  let direction = 1;

  // Compares two rows by the sort column. Numbers are decimal strings of any length, so a longer string is larger.
  function compare(one, other) {
    const first = String(one[column] ?? "");
    const second = String(other[column] ?? "");
    const isNumber = column !== FAMILY && column !== LABEL;
    if (isNumber && first.length !== second.length) return direction * (first.length - second.length);
    if (first === second) return 0;
    return first < second ? -direction : direction;
  }

  function disagreements(letters) {
    const parts = Object.entries(codes).flatMap(([verdict, code]) => {
      const names = solvers.filter((_, place) => letters[place] === code);
      return verdict !== "agree" && names.length ? [`${verdict}: ${names.join(", ")}`] : [];
    });
    return parts.join("; ");
  }

  // Wraps each number in `text` in a span, so that no line breaks inside it. A number wider than the page scrolls.
  function wholeNumbers(text) {
    const whole = (textContent) => Object.assign(document.createElement("span"), { className: "digits", textContent });
    return text.split(/(\d+,?)/).map((part, place) => (place % 2 ? whole(part) : part));
  }

  // Returns the row's `crossval coverage` command as a list of one element. The list is empty unless the equation has
  // three variables and a certified number of solutions within that command's limit.
  function coverageCommand(row) {
    const numbers = numbersOf(row);
    if (numbers.length !== 4 || row[COUNT] === null || BigInt(row[COUNT]) > BigInt(mostCovered)) return [];
    const code = document.createElement("code");
    code.append(...wholeNumbers(`crossval coverage ${numbers.join(" ")}`));
    return [code];
  }

  function show() {
    const body = root.querySelector("tbody");
    body.replaceChildren();
    for (const row of matching.slice(page * PAGE, (page + 1) * PAGE)) {
      const count = row[COUNT] === null ? "not certified" : row[COUNT] + (row[COUNT_ALONE] ? " (count alone)" : "");
      const line = body.insertRow();
      [...row.slice(0, COUNT), count, disagreements(row[CODES])].forEach((text, k) => {
        const cell = line.insertCell();
        const isNumber = ![FAMILY, LABEL, COUNT + 1].includes(k);
        cell.className = isNumber ? "num" : "";
        cell.append(...(isNumber ? wholeNumbers(String(text)) : [text]));
        if (k <= COUNT) cell.dataset.name = columns[k]; // a narrow screen shows this instead of the column's heading
      });
      line.insertCell().append(...coverageCommand(row));
    }
    keepFlagsWhole(body);
    const last = Math.min(matching.length, (page + 1) * PAGE);
    const total = matching.length.toLocaleString("en");
    root.querySelector('[role="status"]').textContent = last
      ? `${page * PAGE + 1} to ${last} of ${total}${meaning}`
      : `No instance matches${meaning}.`;
    root.querySelector('[data-page="-1"]').disabled = page === 0;
    root.querySelector('[data-page="1"]').disabled = last === matching.length;
  }

  // Parses the filter text into solver names, verdicts, numbers, words from a family or label, and unknown words.
  function query(typed) {
    const asked = { solvers: [], verdicts: [], numbers: [], words: [], unknown: [] };
    let rest = ` ${typed} `;
    for (const name of [...solvers].sort((one, other) => other.length - one.length)) {
      const without = rest.replace(` ${name.toLowerCase()} `, " ");
      if (without !== rest) asked.solvers.push(name);
      rest = without;
    }
    rest = rest.replace(/(?<![^\s+])(\d*)\*?[a-z]\d*\s*[+=]/g, (_, coefficient) => `${coefficient || 1} `); // "6x +" becomes "6"
    for (const word of rest.split(/[\s,()]+/).filter(Boolean)) {
      const named = solvers.filter((name) => name.toLowerCase().includes(word));
      // The reader may abbreviate or inflect a verdict: "miss", "misses", "differs", "errors".
      const stem = word.replace(/(?<=.{4})(es|ed|ing|s)$/, "");
      const verdicts = Object.keys(codes).filter((verdict) => verdict.startsWith(stem));
      if (/^\d+$/.test(word)) asked.numbers.push(word);
      else if (Object.hasOwn(codes, word)) asked.verdicts.push(word);
      else if (rows.some((row) => textOf(row).includes(word))) asked.words.push(word);
      else if (named.length) asked.solvers.push(...named);
      else if (verdicts.length) asked.verdicts.push(...verdicts);
      else asked.unknown.push(word);
    }
    return asked;
  }

  // Returns whether the row matches the typed numbers. Several numbers must equal the start of (coefficients, n), in
  // order. A single number may equal any coefficient, n, or the number of solutions.
  function hasNumbers(row, numbers) {
    const own = numbersOf(row);
    if (numbers.length === 1) return own.includes(numbers[0]) || row[COUNT] === numbers[0];
    return numbers.every((number, place) => own[place] === number);
  }

  function update() {
    const typed = field("text").trim().toLowerCase();
    const asked = query(typed);
    const chosen = field("solver") ? [solvers[field("solver")]] : [];
    const names = [...new Set([...asked.solvers, ...chosen])];
    const verdicts = [...new Set([...asked.verdicts, field("verdict")])].filter(Boolean);
    const places = (names.length ? names : solvers).map((name) => solvers.indexOf(name));
    // If the filter names a solver but no verdict, show that solver's failures, because it has a verdict on every row.
    const letters = (verdicts.length ? verdicts : FAULTS).map((verdict) => codes[verdict]).join("");
    const byVerdict = names.length + verdicts.length > 0;
    const hasVerdict = (row) => !byVerdict || places.some((place) => letters.includes(row[CODES][place]));
    // A finding's shrunk equation is seldom one of the run's instances. If the reader types such an equation, show the
    // rows on which the finding's solver has the finding's verdict.
    const isRow = rows.some((row) => hasNumbers(row, asked.numbers));
    const shrunk = isRow ? [] : findings.filter(([smallest]) => smallest === asked.numbers.join(" "));
    const inShrunk = (row) => shrunk.some(([, solver, verdict]) => row[CODES][solvers.indexOf(solver)] === codes[verdict]);
    const fitsNumbers = (row) => hasNumbers(row, asked.numbers) || inShrunk(row);
    const fitsQuery = (row) => fitsNumbers(row) && [...asked.words, ...asked.unknown].every((word) => textOf(row).includes(word));
    // A label may contain numbers or a solver's name, so the whole filter text is also matched against the labels.
    const hasLabel = (row) => typed !== "" && ` ${row[LABEL].toLowerCase()} `.includes(` ${typed} `);
    const typedVerdict = asked.solvers.length + asked.verdicts.length > 0;
    matching = rows.filter((row) => (hasLabel(row) ? typedVerdict || hasVerdict(row) : fitsQuery(row) && hasVerdict(row)));
    matching.sort(compare);
    const outcome = verdicts.length ? `has “${verdicts.join("” or “")}”` : "failed or was undecided";
    meaning = byVerdict ? `, where ${names.join(" or ") || "some solver"} ${outcome}` : "";
    if (shrunk.length) {
      const failures = shrunk.map(([, solver, verdict]) => `${solver} has “${verdict}”`).join(" or ");
      meaning += `. That equation is not in this table. It is the smallest case found where ${failures}`;
    }
    page = 0;
    show();
    if (asked.unknown.length) {
      const known = `a solver, a verdict (${Object.keys(codes).join(", ")}), a family, a label or a number`;
      root.querySelector('[role="status"]').textContent = `The word “${asked.unknown[0]}” was not understood. Type ${known}.`;
    }
  }

  root.oninput = update;
  root.onclick = ({ target }) => {
    if (target.dataset.page) {
      page += Number(target.dataset.page);
      show();
    } else if (target.dataset.sort) {
      direction = column === Number(target.dataset.sort) ? -direction : 1;
      column = Number(target.dataset.sort);
      root.querySelector("[aria-sort]")?.removeAttribute("aria-sort");
      target.parentNode.setAttribute("aria-sort", direction > 0 ? "ascending" : "descending");
      update();
    }
  };
  update();
  // After the Back button, the browser restores the controls' values when the scripts have already run, and fires no
  // input event. The filter must therefore be applied again.
  addEventListener("pageshow", ({ persisted }) => persisted || setTimeout(update));
})(document.getElementById("instances"));
