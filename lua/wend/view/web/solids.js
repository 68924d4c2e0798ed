// Simple shapes: level sheets, see-through upright walls, spheres and poles.
"use strict";

// A level sheet as large as the map, painted by a shader that is given each `point`.
class Sheet {
  constructor(graphics, fragmentSource) {
    this.graphics = graphics;
    this.mesh = graphics.mesh(new Float32Array([0, 0, 1, 0, 1, 1, 0, 0, 1, 1, 0, 1]), [2]);
    this.program = graphics.program(`
      layout(location = 0) in vec2 corner;
      uniform float height;
      out vec3 point;
      void main() { point = vec3(corner * extent.xy, height), gl_Position = projection * vec4(point, 1); }`,
    fragmentSource);
  }

  draw(height, how, values) { this.graphics.draw(this.program, this.mesh, how, { height, ...values }); }
}

class Walls {
  // Each panel is { from, to, colour, opacities }: its ends are [x, y, bottom, top], with an opacity for both heights.
  constructor(graphics, panels) {
    const vertices = panels.flatMap(({ from, to, colour, opacities }) => [from, to].flatMap(end =>
      [0, 1].flatMap(level => [end[0], end[1], end[2 + level], ...colour, opacities[level]])));
    this.graphics = graphics;
    this.mesh = graphics.mesh(new Float32Array(vertices), [3, 4], repeatedIndices(panels.length, 4, [0, 1, 3, 0, 3, 2]));
    Walls.program ??= graphics.program(`
      layout(location = 0) in vec3 point;
      layout(location = 1) in vec4 paint;
      out vec4 colour;
      void main() { colour = vec4(paint.rgb, 1) * paint.a, gl_Position = projection * vec4(point, 1); }`, `
      in vec4 colour;
      void main() { pixel = colour; }`);
  }

  draw() { this.graphics.draw(Walls.program, this.mesh, "glass", {}); }
}

// A shape turned on a lathe, from an outline of [radius, height, outward part of the normal, upward part].
class Turned {
  constructor(graphics, outline) {
    const AROUND = 32, vertices = [];
    for (let i = 1; i < outline.length; i++) {
      for (let step = 0; step < AROUND; step++) {
        for (const corner of [0, 1, 3, 0, 3, 2]) {
          const [radius, height, outward, upward] = outline[i - 1 + (corner >> 1)];
          const angle = 2 * Math.PI * (step + (corner & 1)) / AROUND, x = Math.cos(angle), y = Math.sin(angle);
          vertices.push(radius * x, radius * y, height, outward * x, outward * y, upward);
        }
      }
    }
    this.graphics = graphics;
    this.mesh = graphics.mesh(new Float32Array(vertices), [3, 3]);
    Turned.program ??= graphics.program(`
      layout(location = 0) in vec3 point;
      layout(location = 1) in vec3 normal;
      uniform vec3 centre, scale;
      out float light;
      void main() {
        light = 0.8 + dot(normal, vec3(-0.14, -0.08, 0.16));
        gl_Position = projection * vec4(centre + scale * point, 1);
      }`, `
      uniform vec4 colour;
      in float light;
      void main() { pixel = vec4(colour.rgb * light, 1) * colour.a; }`);
  }

  static sphere(graphics) {
    return new Turned(graphics, Array.from({ length: 17 }, (_, i) => {
      const across = Math.sin(Math.PI * i / 16), up = -Math.cos(Math.PI * i / 16);
      return [across, up, across, up];
    }));
  }

  static pole(graphics) {
    return new Turned(graphics, [[0, 0, 0, -1], [1, 0, 0, -1], [1, 0, 1, 0], [1, 1, 1, 0], [1, 1, 0, 1], [0, 1, 0, 1]]);
  }

  draw(centre, scale, colour, opacity) {
    this.graphics.draw(Turned.program, this.mesh, opacity < 1 ? "glass" : "solid",
      { centre, scale, colour: [...colour, opacity] });
  }
}
