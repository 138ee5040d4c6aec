
// The report's table of instances: filtered, sorted, and shown a page at a time.
(function instanceTable(root) {
  const PAGE = 25;
  const { columns, solvers, verdicts, rows } = JSON.parse(root.querySelector("script").textContent);
  const [COUNT, COUNT_ALONE, CODES] = [-1, 0, 1].map((k) => columns.length + k);
  const field = (name) => root.querySelector(`[name="${name}"]`).value;
  let [matching, page, column, direction] = [rows, 0, 0, 1];

  // Decimal text of any length: the longer is the larger.
  function compare(a, b) {
    const [x, y] = [String(a[column] ?? ""), String(b[column] ?? "")];
    const byLength = column === 1 || column === 2 ? 0 : x.length - y.length;
    return direction * (byLength || (x < y ? -1 : x > y ? 1 : 0));
  }

  function disagreements(codes) {
    const parts = verdicts.flatMap((verdict, code) => {
      const names = solvers.filter((_, k) => codes[k] === String(code));
      return verdict !== "agree" && names.length ? [`${verdict}: ${names.join(", ")}`] : [];
    });
    return parts.join("; ") || "–";
  }

  function show() {
    const body = root.querySelector("tbody");
    body.replaceChildren();
    for (const row of matching.slice(page * PAGE, (page + 1) * PAGE)) {
      const count = row[COUNT] === null ? "not certified" : row[COUNT] + (row[COUNT_ALONE] ? " (count alone)" : "");
      const line = body.insertRow();
      [...row.slice(0, COUNT), count, disagreements(row[CODES])].forEach((textContent, k) => {
        Object.assign(line.insertCell(), { textContent, className: [1, 2, COUNT + 1].includes(k) ? "" : "num" });
      });
    }
    const last = Math.min(matching.length, (page + 1) * PAGE);
    const total = matching.length.toLocaleString("en");
    root.querySelector('[role="status"]').textContent = last ? `${page * PAGE + 1} to ${last} of ${total}` : "No instance matches.";
    root.querySelector('[data-page="-1"]').disabled = page === 0;
    root.querySelector('[data-page="1"]').disabled = last === matching.length;
  }

  function update() {
    const words = field("text").toLowerCase().split(/[\s,()]+/).filter(Boolean);
    const [solver, verdict] = [field("solver"), field("verdict")];
    const hasWord = (row, word) => `${row[1]} ${row[2]}`.toLowerCase().includes(word) || row.slice(3, COUNT_ALONE).join(", ").split(", ").includes(word);
    const hasVerdict = (codes) => !verdict || (solver ? codes[solver] === verdict : codes.includes(verdict));
    matching = rows.filter((row) => hasVerdict(row[CODES]) && words.every((word) => hasWord(row, word))).sort(compare);
    page = 0;
    show();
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
})(document.getElementById("instances"));
