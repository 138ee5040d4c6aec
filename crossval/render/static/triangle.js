
// Draws the solutions in the triangle p·x + q·y + l·z = n, x, y, z ≥ 0. Floats are used only to position the marks.
// A "place" is [u, v] in units of the triangle's side, with v upwards; a "pixel" is [x, y] on the canvas.
class Triangle {
  static HEIGHT = Math.sqrt(3) / 2;
  static CORNERS = [[0, 0], [1, 0], [0.5, Triangle.HEIGHT]];
  static MIDDLE = [0.5, 0.38];
  // SMALLEST is the least zoom that is set automatically. LARGEST is the greatest zoom that the user can set.
  static SMALLEST = 0.25;
  static LARGEST = 256;
  static INK = "#1c232b";
  // For each face: the middle of its side, its label's distance from there in pixels, and the label's angle.
  static SIDES = [
    { place: [0.75, 0.433], dx: 34, dy: -20, angle: Math.PI / 3 },
    { place: [0.25, 0.433], dx: -34, dy: -20, angle: -Math.PI / 3 },
    { place: [0.5, 0], dx: 0, dy: 36, angle: 0 },
  ];

  // `instance` is [p, q, l, n] and `points` are its solutions, in BigInt. `faces` are the faces' sizes.
  constructor(canvas, instance, points, faces) {
    this.canvas = canvas;
    this.instance = instance;
    this.n = instance[3];
    this.faces = faces;
    this.zoom = 1;
    this.centre = Triangle.MIDDLE;
    this.places = points.map((point) => this.place(point));
    this.reach(null);
  }

  // Returns the quotient of two BigInts of any size, as a float.
  static ratio(part, whole) {
    return Number((part * 2n ** 40n) / whole) / 2 ** 40;
  }

  // Returns the place of a point. Its barycentric coordinates are p·x/n, q·y/n and l·z/n.
  place(point) {
    const terms = point.map((value, axis) => this.instance[axis] * value);
    // A point of the repaired conjecture may be too far away for canvas coordinates. It is moved closer, in the same direction.
    let whole = this.n;
    for (const term of terms) {
      if (term / 10000n > whole) whole = term / 10000n;
    }
    const share = (axis) => (this.n ? Triangle.ratio(terms[axis], whole) : 1 / 3);
    return [share(1) + share(2) / 2, share(2) * Triangle.HEIGHT];
  }

  // Zooms out so that the points of the repaired conjecture's triple fit, but no further than SMALLEST.
  // The user can zoom out the rest of the way with the − key.
  reach(repair) {
    const atHome = this.zoom <= 1;
    this.repair = repair;
    this.home = Triangle.MIDDLE;
    this.widest = 1;
    if (repair) {
      const places = [...Triangle.CORNERS, ...repair.map((point) => this.place(point))];
      const across = places.map(([u]) => u);
      const upwards = places.map(([, v]) => v);
      const [left, right] = [Math.min(...across), Math.max(...across)];
      const [low, high] = [Math.min(...upwards), Math.max(...upwards)];
      this.widest = Math.min(1, 1 / (right - left), 0.9 / (high - low));
      if (this.widest < Triangle.SMALLEST) {
        this.widest /= 2; // the view stays centred on the triangle, so it needs twice the room
      } else if (this.widest < 1) {
        this.home = [(left + right) / 2, (low + high) / 2];
      }
    }
    if (atHome) this.zoom = Math.max(this.widest, Triangle.SMALLEST);
  }

  // Sets the zoom. A view that is zoomed in centres on `place`, if that is given.
  look(zoom, place) {
    this.zoom = Math.min(Triangle.LARGEST, Math.max(this.widest, zoom));
    if (this.zoom <= 1) this.centre = this.home;
    else if (place) this.centre = place;
  }

  pixel([u, v]) {
    const scale = this.width * 0.82 * this.zoom;
    const [centreU, centreV] = this.centre;
    return [this.width / 2 + (u - centreU) * scale, this.height / 2 - (v - centreV) * scale];
  }

  // Returns the index of the solution with the least cost(dx, dy), where dx and dy are its offset from the given pixel.
  // Returns −1 if no cost is finite.
  closest([fromX, fromY], cost) {
    let best = -1;
    let least = Infinity;
    this.places.forEach((place, index) => {
      const [x, y] = this.pixel(place);
      const value = cost(x - fromX, y - fromY);
      if (value < least) {
        best = index;
        least = value;
      }
    });
    return best;
  }

  polygon(places, fill, stroke) {
    const { pen } = this;
    pen.beginPath();
    for (const place of places) pen.lineTo(...this.pixel(place));
    pen.closePath();
    Object.assign(pen, { fillStyle: fill, strokeStyle: stroke, lineWidth: 1.5 });
    pen.fill();
    pen.stroke();
  }

  // Draws one mark: a square for "boundary", a cross for "uncovered", a disc for "covered", and a diamond for "lit".
  mark(kind, [x, y], radius) {
    const { pen } = this;
    const offCanvas = x < -radius || y < -radius || x > this.width + radius || y > this.height + radius;
    if (offCanvas) return;
    const tooSmallForAShape = radius < 1.2;
    if (kind === "boundary" || tooSmallForAShape) {
      pen.fillRect(x - radius, y - radius, 2 * radius, 2 * radius);
      return;
    }
    pen.beginPath();
    if (kind === "uncovered") {
      for (const rise of [-radius, radius]) {
        pen.moveTo(x - radius, y - rise);
        pen.lineTo(x + radius, y + rise);
      }
      pen.stroke();
    } else if (kind === "covered") {
      pen.arc(x, y, radius, 0, 2 * Math.PI);
      pen.fill();
    } else {
      const reach = 1.5 * radius;
      pen.lineTo(x, y - reach);
      pen.lineTo(x + reach, y);
      pen.lineTo(x, y + reach);
      pen.lineTo(x - reach, y);
      pen.fill();
    }
  }

  label(text, [x, y], angle = 0) {
    const { pen } = this;
    pen.save();
    pen.translate(x, y);
    pen.rotate(angle);
    Object.assign(pen, { fillStyle: Triangle.INK, strokeStyle: "#fff", lineWidth: 4, lineJoin: "round" });
    pen.strokeText(text, 0, 0);
    pen.fillText(text, 0, 0);
    pen.restore();
  }

  // Clears the canvas, and draws the triangle with either its labels or the lines of a repair.
  frame(isCrowded) {
    const { canvas } = this;
    const density = window.devicePixelRatio || 1;
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    canvas.width = this.width * density;
    canvas.height = this.height * density;
    this.pen = canvas.getContext("2d");
    this.pen.scale(density, density);
    Object.assign(this.pen, { font: "13px system-ui, sans-serif", textAlign: "center", textBaseline: "middle" });
    this.polygon(Triangle.CORNERS, "#f6f7f9", "#9aa3ad");
    if (this.repair) this.repairLines();
    else if (this.zoom >= 1 && !isCrowded) this.sideLabels();
  }

  sideLabels() {
    Triangle.SIDES.forEach(({ place, dx, dy, angle }, face) => {
      const [x, y] = this.pixel(place);
      const size = { 0: "empty", 1: "1 point" }[this.faces[face]] ?? `${this.faces[face]} points`;
      this.label(`face ${face + 1} (${"xyz"[face]} = 0): ${size}`, [x + dx, y + dy], angle);
    });
  }

  // Draws the three lines of the repaired conjecture. Line i runs through s_i, parallel to face i.
  repairLines() {
    const { pen } = this;
    const [shareOfX, shareOfY, shareOfZ] = this.repair.map((point, axis) =>
      Triangle.ratio(this.instance[axis] * point[axis], this.n),
    );
    const lines = [
      { through: [1 - shareOfX, 0], direction: [-0.5, Triangle.HEIGHT] },
      { through: [shareOfY, 0], direction: [0.5, Triangle.HEIGHT] },
      { through: [0, shareOfZ * Triangle.HEIGHT], direction: [1, 0] },
    ];
    const length = Math.min(1e5, 3 / Math.min(1, this.zoom));
    pen.save();
    pen.setLineDash([5, 4]);
    Object.assign(pen, { strokeStyle: "#56606c", lineWidth: 1 });
    for (const { through: [u, v], direction: [du, dv] } of lines) {
      pen.beginPath();
      for (const end of [-length, length]) pen.lineTo(...this.pixel([u + end * du, v + end * dv]));
      pen.stroke();
    }
    pen.restore();
  }

  marks(kinds, usualRadius) {
    const { pen } = this;
    const colours = getComputedStyle(this.canvas);
    for (const kind of ["uncovered", "covered", "boundary", "lit"]) {
      const members = this.places.filter((_, index) => kinds[index] === kind);
      const radius = Math.max(usualRadius, members.length < 2000 ? 1.8 : 0.45); // a rare kind must stay visible
      pen.fillStyle = pen.strokeStyle = colours.getPropertyValue(`--${kind}`);
      pen.lineWidth = Math.max(1, radius / 2.5);
      for (const place of members) this.mark(kind, this.pixel(place), radius);
    }
  }

  ring(place, radius) {
    const { pen } = this;
    pen.beginPath();
    pen.arc(...this.pixel(place), radius, 0, 2 * Math.PI);
    Object.assign(pen, { strokeStyle: Triangle.INK, lineWidth: 2 });
    pen.stroke();
  }

  // Draws a line to the result from each point of nonzero weight. The line is dashed if the weight is negative.
  spokes(corners, weights) {
    const { pen } = this;
    pen.save();
    Object.assign(pen, { strokeStyle: Triangle.INK, lineWidth: 1.5 });
    weights.forEach((weight, place) => {
      pen.setLineDash(weight < 0n ? [5, 4] : []);
      pen.beginPath();
      if (weight) for (const end of [corners[place], corners[3]]) pen.lineTo(...this.pixel(end));
      pen.stroke();
    });
    pen.restore();
  }

  // Labels s1, s2, s3 and t. Each label is offset away from the centre of the four points.
  // For the repaired conjecture's triple, a label that would fall outside the canvas is moved to its edge.
  cornerLabels(corners, names) {
    const [halfWidth, halfHeight] = [this.width / 2, this.height / 2];
    this.pen.fillStyle = Triangle.INK;
    this.pen.font = "bold 14px system-ui, sans-serif";
    const [middleX, middleY] = this.pixel([0, 1].map((axis) => corners.reduce((sum, at) => sum + at[axis], 0) / 4));
    corners.forEach((corner, index) => {
      const sharing = names.filter((_, other) => String(corners[other]) === String(corner));
      if (sharing[0] !== names[index]) return;
      const name = sharing.join(", ");
      const [x, y] = this.pixel(corner);
      const distance = Math.hypot(x - middleX, y - middleY);
      const [outX, outY] = distance ? [(x - middleX) / distance, (y - middleY) / distance] : [0, -1];
      const halfName = this.pen.measureText(name).width / 2;
      const fromCentreX = x + (11 + halfName) * outX - halfWidth;
      const fromCentreY = y + 19 * outY - halfHeight;
      const overshoot = Math.max(1, Math.abs(fromCentreX) / (halfWidth - halfName - 3), Math.abs(fromCentreY) / (halfHeight - 10));
      if (this.repair && name !== "t") this.mark("covered", [x, y], 3.5);
      if (overshoot > 1.1 && !this.repair) return;
      const farOff = overshoot > 1.1;
      const shrink = farOff ? overshoot * 1.15 : overshoot;
      this.label(farOff ? `to ${name}` : name, [halfWidth + fromCentreX / shrink, halfHeight + fromCentreY / shrink]);
    });
  }

  // `kinds` names each solution's mark; `chosen` is an index or −1; `witness` may be undefined.
  draw(kinds, chosen, witness) {
    this.frame(witness && !isConjectured(witness) && this.canvas.clientWidth < 450); // weights would run into the labels
    const { places } = this;
    if (!places.length) {
      this.label("no solution", this.pixel([0.5, 0.3]));
      return;
    }
    const radius = Math.min(6, (0.15 * this.width * this.zoom) / Math.sqrt(places.length));
    const corners = witness && [...witness.points.map((point) => this.place(point)), places[chosen]];
    this.marks(kinds, radius);
    if (chosen >= 0) this.ring(places[chosen], Math.max(radius, 2) + 6);
    if (!witness) return;
    const names = ["s1", "s2", "s3", "t"];
    if (isConjectured(witness)) {
      this.polygon(corners, "#0072b21f", Triangle.INK);
    } else {
      this.spokes(corners, witness.weights);
      witness.weights.forEach((weight, place) => {
        if (String(weight).length < 7) names[place] = `${weight}·${names[place]}`.replace("-", "−");
      });
    }
    this.cornerLabels(corners, names);
  }
}
