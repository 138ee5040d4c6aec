
// Draws solutions in their triangle. Floats place the marks and are used for nothing else.
class Triangle {
  static HEIGHT = Math.sqrt(3) / 2;
  static SMALLEST = 0.25;

  constructor(canvas, instance, points, faces) {
    Object.assign(this, { canvas, instance, points, faces, zoom: 1, centre: [0.5, 0.38] });
    this.places = points.map((t) => this.place(t));
    this.reach(null);
  }

  place(t) {
    const n = this.instance[3];
    // A repaired witness may be further away than a canvas can count; it keeps its direction.
    const terms = [0, 1, 2].map((i) => this.instance[i] * t[i]);
    const whole = terms.reduce((most, term) => (term / 10000n > most ? term / 10000n : most), n);
    const share = (i) => (n ? Number((terms[i] * 2n ** 40n) / whole) / 2 ** 40 : 1 / 3);
    return [share(1) + share(2) / 2, share(2) * Triangle.HEIGHT];
  }

  // Makes room for a repaired witness. If that would shrink the triangle too far, it is left to the − key.
  reach(repair) {
    const atHome = this.zoom <= 1;
    Object.assign(this, { repair, home: [0.5, 0.38], widest: 1 });
    if (repair) {
      const all = [[0, 0], [1, 0], [0.5, Triangle.HEIGHT], ...repair.map((s) => this.place(s))];
      const [[left, right], [low, high]] = [0, 1].map((k) => [Math.min, Math.max].map((f) => f(...all.map((a) => a[k]))));
      this.widest = Math.min(1, 1 / (right - left), 0.9 / (high - low));
      if (this.widest >= Triangle.SMALLEST && this.widest < 1) this.home = [(left + right) / 2, (low + high) / 2];
      else if (this.widest < 1) this.widest /= 2;
    }
    if (atHome) this.zoom = Math.max(this.widest, Triangle.SMALLEST);
  }

  look(zoom, place) {
    this.zoom = Math.min(256, Math.max(this.widest, zoom));
    this.centre = this.zoom <= 1 ? this.home : place ?? this.centre;
  }

  pixel([u, v]) {
    const scale = this.width * 0.82 * this.zoom;
    return [this.width / 2 + (u - this.centre[0]) * scale, this.height / 2 - (v - this.centre[1]) * scale];
  }

  // The index with the least cost, given each solution's offset in pixels from `from`; or −1.
  closest(from, cost) {
    let best = -1;
    let least = Infinity;
    this.places.forEach((place, index) => {
      const [x, y] = this.pixel(place);
      const value = cost(x - from[0], y - from[1]);
      if (value < least) [best, least] = [index, value];
    });
    return best;
  }

  polygon(places, fill, stroke) {
    const pen = this.pen;
    pen.beginPath();
    for (const place of places) pen.lineTo(...this.pixel(place));
    pen.closePath();
    Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: 1.5 });
    pen.fill();
    pen.stroke();
  }

  mark(kind, [x, y], r) {
    const pen = this.pen;
    if (x < -r || y < -r || x > this.width + r || y > this.height + r) return;
    if (kind === "boundary" || r < 1.2) return pen.fillRect(x - r, y - r, 2 * r, 2 * r);
    pen.beginPath();
    if (kind === "uncovered") {
      for (const side of [-r, r]) {
        pen.moveTo(x - r, y - side);
        pen.lineTo(x + r, y + side);
      }
      return pen.stroke();
    }
    if (kind === "covered") pen.arc(x, y, r, 0, 2 * Math.PI);
    else for (const [dx, dy] of [[0, -1], [1, 0], [0, 1], [-1, 0]]) pen.lineTo(x + 1.5 * r * dx, y + 1.5 * r * dy);
    pen.fill();
  }

  label(text, [x, y], angle = 0) {
    const pen = this.pen;
    pen.save();
    pen.translate(x, y);
    pen.rotate(angle);
    Object.assign(pen, { fillStyle: "#1c232b", strokeStyle: "#fff", lineWidth: 4, lineJoin: "round" });
    pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
    pen.restore();
  }

  frame() {
    const { canvas } = this;
    const density = window.devicePixelRatio || 1;
    [this.width, this.height] = [canvas.clientWidth, canvas.clientHeight];
    [canvas.width, canvas.height] = [this.width * density, this.height * density];
    this.pen = canvas.getContext("2d");
    this.pen.scale(density, density);
    Object.assign(this.pen, { font: "13px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
    this.polygon([[0, 0], [1, 0], [0.5, Triangle.HEIGHT]], "#f6f7f9", "#9aa3ad");
    const sides = [[[0.75, 0.433], 34, -20, 1], [[0.25, 0.433], -34, -20, -1], [[0.5, 0], 0, 36, 0]];
    if (this.repair) this.lines();
    if (this.zoom >= 1 && !this.repair) sides.forEach(([place, dx, dy, turn], i) => {
      const [x, y] = this.pixel(place);
      const size = this.faces[i] === 1 ? "1 point" : this.faces[i] ? `${this.faces[i]} points` : "empty";
      this.label(`face ${i + 1} (${"xyz"[i]} = 0): ${size}`, [x + dx, y + dy], (turn * Math.PI) / 3);
    });
  }

  // Line i runs through s_i, parallel to face i.
  lines() {
    const { pen } = this;
    const far = 1e5;
    pen.save();
    pen.setLineDash([5, 4]);
    Object.assign(pen, { strokeStyle: "#56606c", lineWidth: 1 });
    [[-0.5, Triangle.HEIGHT], [0.5, Triangle.HEIGHT], [1, 0]].forEach(([du, dv], i) => {
      const share = Number((this.instance[i] * this.repair[i][i] * 2n ** 40n) / this.instance[3]) / 2 ** 40;
      const [u, v] = [[1 - share, 0], [share, 0], [0, share * Triangle.HEIGHT]][i];
      const length = Math.min(far, 3 / Math.min(1, this.zoom));
      pen.beginPath();
      for (const side of [-length, length]) pen.lineTo(...this.pixel([u + side * du, v + side * dv]));
      pen.stroke();
    });
    pen.restore();
  }

  // `kinds` names each solution's mark; `witness` is [s1, s2, s3] or undefined.
  draw(kinds, chosen, witness) {
    this.frame();
    const { pen, places } = this;
    if (!places.length) return this.label("no solution", this.pixel([0.5, 0.3]));
    const corners = witness ? [...witness.map((s) => this.place(s)), places[chosen]] : [];
    const radius = Math.min(6, (0.15 * this.width * this.zoom) / Math.sqrt(places.length));
    const colours = getComputedStyle(this.canvas);
    for (const kind of ["uncovered", "covered", "boundary", "lit"]) {
      const members = places.filter((_, index) => kinds[index] === kind);
      const r = Math.max(radius, members.length < 2000 ? 1.8 : 0.45); // a rare kind must stay visible
      pen.fillStyle = pen.strokeStyle = colours.getPropertyValue(`--${kind}`);
      pen.lineWidth = Math.max(1, r / 2.5);
      for (const place of members) this.mark(kind, this.pixel(place), r);
    }
    if (witness) this.polygon(corners, "#0072b21f", "#1c232b");
    if (chosen >= 0) {
      pen.beginPath();
      pen.arc(...this.pixel(places[chosen]), Math.max(radius, 2) + 6, 0, 2 * Math.PI);
      Object.assign(pen, { strokeStyle: "#1c232b", lineWidth: 2 });
      pen.stroke();
    }
    pen.fillStyle = "#1c232b";
    pen.font = "bold 14px system-ui, sans-serif";
    corners.forEach((place, k) => {
      const [x, y] = this.pixel(place);
      const [farX, farY] = this.pixel(corners[(k + 2) % 4]);
      const far = Math.hypot(x - farX, y - farY);
      const [dx, dy] = far ? [(x - farX) / far, (y - farY) / far] : [0, k - 2];
      const [u, v] = [x + 19 * dx - this.width / 2, y + 19 * dy - this.height / 2];
      const beyond = Math.max(1, Math.abs(u) / (this.width / 2 - 12), Math.abs(v) / (this.height / 2 - 10));
      const name = ["s1", "s2", "s3", "t"][k];
      if (this.repair && k < 3) this.mark("covered", [x, y], 3.5);
      if (beyond === 1 || this.repair) {
        const room = beyond > 1.1 ? beyond * 1.15 : beyond;
        this.label(beyond > 1.1 ? `to ${name}` : name, [this.width / 2 + u / room, this.height / 2 + v / room]);
      }
    });
  }
}
