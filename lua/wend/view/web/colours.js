// The colours with a meaning, as [red, green, blue] from 0 to 1.
"use strict";

const rgb = number => [number >> 16, number >> 8 & 255, number & 255].map(byte => byte / 255);
const css = (colour, opacity = 1) => `rgba(${colour.map(part => Math.round(255 * part))},${opacity})`;
const glsl = colour => `vec3(${colour.map(part => part.toFixed(3))})`;

const COLOURS = {
  ink: rgb(0x1F2933), faint: rgb(0x66727F), rule: rgb(0xDDE1E6), paper: rgb(0xFFFFFF), danger: rgb(0xD6112E),
  keepIn: rgb(0x0B8A4B), gap: rgb(0x8DBFEA), unknown: rgb(0xA4A9B2), vertical: rgb(0x8C99A6), solid: rgb(0xA9B4BF),
  cut: rgb(0x3E4C5E), early: rgb(0xF29BE0), late: rgb(0x7A0E8C), unseen: rgb(0x9A9FA9), seen: rgb(0xFFD966),
  obstacle: rgb(0xE8590C), vehicle: rgb(0xC2189B),
};

const HEIGHT_COLOURS = [0xF3F0E4, 0xDCE0C6, 0xAFC6AE, 0x8FB0B5, 0x7F97B8, 0x7C80B0].map(rgb);
const CLEARANCE_COLOURS = [0xFF8A00, 0xF5D90A, 0x35C48D, 0x1C6FE0].map(rgb);

// Red below the clearance that is due, and from there on along the scale. A take-off or a landing has no figure.
function clearanceColour(distance, scene) {
  if (distance === false) return COLOURS.vertical;
  if (distance < scene.clearance - 1e-4 || distance === 0) return COLOURS.danger;
  const last = CLEARANCE_COLOURS.length - 1;
  const place = last * clamp((distance - scene.clearance) / (scene.reach - scene.clearance), 0, 1);
  const below = Math.min(Math.floor(place), last - 1);
  return between(CLEARANCE_COLOURS[below], CLEARANCE_COLOURS[below + 1], place - below);
}
