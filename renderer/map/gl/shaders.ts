// All colours leave these shaders premultiplied by alpha.
export const MAX_CONTOURS = 16

const HEAD = `#version 300 es
precision highp float;
`

/** `position` is relative to a local origin, so that large map coordinates keep their precision. */
const PLACE = `${HEAD}
layout(location = 0) in vec2 position;
uniform vec2 origin;
uniform vec2 zoom;
vec4 placed() { return vec4((position + origin) * zoom, 0.0, 1.0); }
`

const COLOURS = `
uniform sampler2D colours;
uniform vec2 range;
uniform bool logarithmic;
float shareOf(float value) {
  return logarithmic
    ? log(max(value, 1e-37) / range.x) / log(range.y / range.x)
    : (value - range.x) / (range.y - range.x);
}
vec3 colourAt(float share) { return textureLod(colours, vec2(clamp(share, 0.0, 1.0), 0.5), 0.0).rgb; }
vec3 shaded(vec3 colour, float light) {
  return light < 0.0 ? colour * (1.0 + 0.4 * tanh(2.2 * light)) : mix(colour, vec3(1.0), 0.6 * light);
}
`

export const SURFACE = [
  `${PLACE}
layout(location = 1) in float shade;
layout(location = 2) in float depth;
layout(location = 3) in float value;
layout(location = 4) in float cover;
out vec4 at;
void main() {
  at = vec4(shade, depth, value, cover);
  gl_Position = placed();
}`,
  `${HEAD}${COLOURS}
in vec4 at;
uniform vec3 land, shallow, deep, shore, alarm;
uniform float landOpacity, opacity, pixelRatio, deepWater, threshold;
uniform bool hasWater, hasField, onWater, clearBelow, hasThreshold;
uniform int contourCount;
uniform float contours[${MAX_CONTOURS}];
out vec4 colour;

void cover(vec3 paint, float alpha) { colour = mix(colour, vec4(paint, 1.0), alpha); }
float line(float pixelsAway, float width) {
  return clamp(0.5 * width * pixelRatio + 0.5 - abs(pixelsAway), 0.0, 1.0);
}

void main() {
  vec3 across = dFdx(at.yzw), up = dFdy(at.yzw);
  vec3 perPixel = max(sqrt(across * across + up * up), 1e-19);
  float fromShore = at.y / perPixel.x;
  float wet = hasWater ? clamp(fromShore + 0.5, 0.0, 1.0) : 0.0;
  colour = vec4(shaded(land, at.x), 1.0) * landOpacity;
  cover(mix(shallow, deep, sqrt(clamp(at.y / deepWater, 0.0, 1.0))), wet * opacity);
  if (hasField) {
    float share = shareOf(at.z);
    float shown = clamp(at.w / perPixel.z + 0.5, 0.0, 1.0) * (onWater ? wet : 1.0);
    float strength = clearBelow ? smoothstep(0.0, logarithmic ? 0.1 : 0.03, share) : 1.0;
    vec3 paint = shaded(colourAt(share), onWater ? 0.0 : 0.7 * at.x);
    cover(paint, shown * strength * opacity);
    // On a plateau at a contour's own level, rounding alone would draw lines.
    shown *= step(2e-7 * abs(at.z) + 1e-18, perPixel.y);
    float nearest = 1e30;
    for (int i = 0; i < contourCount; i++) nearest = min(nearest, abs(at.z - contours[i]));
    vec3 contrast = dot(paint, vec3(0.3, 0.6, 0.1)) > 0.45 ? vec3(0.08) : vec3(1.0);
    cover(contrast, 0.6 * shown * line(min(nearest / perPixel.y, 9.0), 1.0));
    if (hasThreshold) {
      float away = (at.z - threshold) / perPixel.y;
      cover(vec3(1.0), 0.7 * shown * line(away, 3.6));
      cover(alarm, shown * line(away, 1.8));
    }
  }
  if (hasWater) cover(shore, 0.7 * line(fromShore, 1.0));
}`,
]

export const FLAT = [
  `${PLACE}
uniform vec2 nudge;
void main() { gl_Position = placed() + vec4(nudge, 0.0, 0.0); }`,
  `${HEAD}
uniform vec3 paint;
uniform float alpha;
out vec4 colour;
void main() { colour = vec4(paint, 1.0) * alpha; }`,
]

export const DOTS = [
  `${PLACE}
uniform float size;
void main() {
  gl_Position = placed();
  gl_PointSize = size;
}`,
  `${HEAD}
uniform vec3 paint;
uniform float alpha;
out vec4 colour;
void main() {
  colour = vec4(paint, 1.0) * alpha * (1.0 - smoothstep(0.3, 0.55, length(gl_PointCoord - 0.5)));
}`,
]

/** A picture on the parallelogram from its top left corner along `side` and `down`. */
const SHEET = `${HEAD}
uniform vec2 origin, zoom, side, down;
out vec2 within;
void main() {
  within = vec2(gl_VertexID & 1, gl_VertexID >> 1);
  gl_Position = vec4((origin + within.x * side + within.y * down) * zoom, 0.0, 1.0);
}`

export const IMAGE = [
  SHEET,
  `${HEAD}
in vec2 within;
uniform sampler2D picture;
out vec4 colour;
void main() {
  vec4 pixel = texture(picture, within);
  colour = vec4(pixel.rgb, 1.0) * pixel.a;
}`,
]

/** Its picture holds the height's share of `heights`, the shading, and 1 where there is data. */
export const TERRAIN = [
  SHEET,
  `${HEAD}${COLOURS}
in vec2 within;
uniform sampler2D picture;
uniform vec2 heights;
uniform vec3 land;
uniform bool tinted;
uniform float opacity;
out vec4 colour;
void main() {
  vec3 cell = texture(picture, within).rgb;
  if (cell.b < 0.5) discard;
  float height = mix(heights.x, heights.y, cell.r / cell.b);
  colour = vec4(shaded(tinted ? colourAt(shareOf(height)) : land, cell.g), 1.0) * opacity;
}`,
]
