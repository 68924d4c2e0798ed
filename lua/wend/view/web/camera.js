// A camera that looks at a target from a distance. Yaw 0 faces up the y axis, and a positive pitch looks down.
"use strict";

const FOCAL = 3; // the cotangent of half the upright field of view

class Camera {
  // At first it shows `box`. `reach` is the size of all that there is, and `finest` the size of a voxel.
  constructor(canvas, box, pitch, reach, finest) {
    Object.assign(this, { canvas, box, firstPitch: pitch, reach, finest });
  }

  get size() { return [Math.max(this.canvas.clientWidth, 1), Math.max(this.canvas.clientHeight, 1)]; }

  // Works out what follows from the target, the angles and the distance.
  update() {
    this.pitch = clamp(this.pitch, -0.3, Math.PI / 2);
    const [sine, cosine] = [Math.sin(this.yaw), Math.cos(this.yaw)];
    const [down, level] = [Math.sin(this.pitch), Math.cos(this.pitch)];
    [this.width, this.height] = this.size;
    this.right = [cosine, -sine, 0];
    this.forward = [sine * level, cosine * level, -down];
    this.up = [sine * down, cosine * down, level];
    this.eye = add(this.target, this.forward, -this.distance);
    const near = this.distance / 50, far = span(this.eye, between(this.box.low, this.box.high, 0.5)) + 2 * this.reach;
    const row = (axis, scale, shift = 0) => [...axis.map(part => part * scale), shift - scale * dot(axis, this.eye)];
    const depth = (far + near) / (far - near);
    this.rows = [row(this.right, FOCAL * this.height / this.width), row(this.up, FOCAL),
      row(this.forward, depth, -near * (depth + 1)), row(this.forward, 1)];
    this.projection = Array.from({ length: 16 }, (_, i) => this.rows[i % 4][i >> 2]);
  }

  clip([x, y, z]) { return this.rows.map(row => row[0] * x + row[1] * y + row[2] * z + row[3]); }

  // Where a point is on the canvas, or null if it is behind the camera.
  project(point) {
    const [x, y, , w] = this.clip(point);
    return w > 0 ? [(1 + x / w) * this.width / 2, (1 - y / w) * this.height / 2] : null;
  }

  sees(box) {
    const corners = cornersOf(box).map(corner => this.clip(corner));
    return [0, 1].every(axis => [-1, 1].every(sign => corners.some(corner => sign * corner[axis] <= corner[3])));
  }

  metresPerPixel(distance = this.distance) { return 2 * distance / FOCAL / this.height; }

  // Shows all of the first box, clear of `covered` pixels at the right.
  reset(covered) {
    const { low, high } = this.box, [width, height] = this.size, room = 0.88 / FOCAL;
    const sideways = width > height && high[1] - low[1] > 1.5 * (high[0] - low[0]);
    this.target = between(low, high, 0.5);
    Object.assign(this, { yaw: sideways ? 1.2 : 0.3, pitch: this.firstPitch, distance: 1 });
    this.update();
    this.distance = Math.max(20 * this.finest, ...cornersOf(this.box).map(corner => {
      const offset = subtract(corner, this.target);
      const across = Math.abs(dot(offset, this.right)) * height / (width - covered);
      return Math.max(across, Math.abs(dot(offset, this.up))) / room - dot(offset, this.forward);
    }));
    this.pan(-covered / 2, 0);
  }

  turn(x, y) {
    this.yaw += x / 200;
    this.pitch += y / 200;
    this.update();
  }

  // Slides the map by some pixels: over the ground, or upright when the camera looks nearly level.
  pan(x, y) {
    const scale = this.metresPerPixel(), steep = this.pitch > 0.25;
    const onward = steep ? [Math.sin(this.yaw), Math.cos(this.yaw), 0] : this.up;
    this.target = add(add(this.target, this.right, -x * scale), onward, y * scale / (steep ? Math.sin(this.pitch) : 1));
    this.update();
  }

  // A factor below 1 comes nearer. What is under the pixel stays there.
  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const offset = [x - this.width / 2, y - this.height / 2];
    this.pan(-offset[0], -offset[1]);
    this.distance = clamp(this.distance * factor, 4 * this.finest, Math.max(10 * this.reach, this.distance));
    this.pan(...offset);
  }
}
