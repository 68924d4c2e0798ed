// Dots and names over the view. They are elements of the page, so that they stay sharp and stay text.
"use strict";

// A mark of the scene as a label takes it.
function labelOf({ at, label, colour, tightest }) {
  return { at, colour: rgb(colour), kind: tightest ? "tightest" : "mark", label: tightest ? `tightest: ${label}` : label };
}

class Label {
  constructor({ at, label, colour, kind }) {
    this.at = at;
    this.text = make("span", { hidden: !label }, label ?? "");
    this.node = make("div", { className: `label ${kind}` }, make("i"), this.text);
    this.node.style.color = css(colour);
    element("labels").append(this.node);
  }

  // The name goes above the dot, or else below it, wherever it is clear of the boxes that are `taken`.
  place(camera, shown, taken) {
    const pixel = shown && camera.project(this.at);
    this.node.hidden = !pixel;
    if (!pixel) return;
    const [x, y] = pixel, half = (this.width ||= this.text.offsetWidth) / 2;
    const boxes = [y - 30, y + 11].map(top => ({ left: x - half, right: x + half, top, bottom: top + 19 }));
    const choice = boxes.findIndex(box => taken.every(other =>
      box.right < other.left || box.left > other.right || box.bottom < other.top || box.top > other.bottom));
    if (choice >= 0 && half > 0) taken.push(boxes[choice]);
    this.node.style.transform = `translate(${x}px, ${y}px)`;
    this.node.classList.toggle("below", choice === 1);
    this.node.classList.toggle("crowded", choice < 0);
  }
}

class Labels {
  constructor(scene, zoneMarks) {
    const marks = scene.marks.toSorted((a, b) => Boolean(b.tightest) - Boolean(a.tightest));
    this.track = scene.track;
    this.tightest = scene.routes.filter(route => route.tightest).map(route => [route, new Label(labelOf(route.tightest))]);
    this.marks = marks.map(mark => new Label(labelOf(mark)));
    this.zones = zoneMarks.map(mark => new Label(mark));
    this.vehicle = new Label({ colour: COLOURS.vehicle, kind: "vehicle" });
    this.cursor = new Label({ colour: COLOURS.ink, kind: "cursor" });
  }

  place(camera, state) {
    const taken = [];
    for (const [route, label] of this.tightest) label.place(camera, route === state.route && route.shown, taken);
    for (const label of this.marks) label.place(camera, true, taken);
    for (const label of this.zones) label.place(camera, state.zones, taken);
    this.vehicle.at = this.track?.atTime(state.time).point;
    this.cursor.at = state.along === null ? null : state.route.at(state.along).point;
    for (const label of [this.vehicle, this.cursor]) label.place(camera, label.at, taken);
  }
}
