// GLSL: the parts, the same parts as the sun sees them, and the floor that takes their shadow.

const HEADER = `#version 300 es
precision highp float;
precision highp sampler2DShadow;
uniform mat4 camera;
uniform mat3 sun; // To the sun's axes; z points at it.
`;

const SUNLIGHT = `
uniform sampler2DShadow shadows;

// The fraction of the sun that reaches a point, softened over a few texels.
float sunlight(vec3 point, float spread) {
  vec3 p = sun * point * vec3(0.5, 0.5, -0.5) + 0.5;
  if (any(greaterThan(abs(p.xy - 0.5), vec2(0.5)))) return 1.0;
  vec2 texel = spread / vec2(textureSize(shadows, 0));
  float sum = 0.0;
  for (int i = 0; i < 9; i++) {
    sum += texture(shadows, vec3(p.xy + vec2(i % 3 - 1, i / 3 - 1) * texel, min(p.z, 0.999)));
  }
  return sum / 9.0;
}
`;

const PART_VERTEX = `${HEADER}
layout(location = 0) in vec3 corner;
layout(location = 1) in vec3 cornerNormal;
layout(location = 2) in vec3 centre;
layout(location = 3) in mat3 edges;
layout(location = 6) in vec4 colour;
layout(location = 7) in vec4 emission;
out vec3 point, normal;
flat out vec4 paint;
flat out vec3 glow;

void main() {
  // Every shape is symmetric in z, so this undoes a mirroring and keeps faces outwards.
  mat3 axes = edges / (length(edges[0]) + length(edges[1]) + length(edges[2]));
  vec3 flip = vec3(1, 1, determinant(axes) < 0.0 ? -1 : 1);
  axes[2] *= flip.z;
  point = centre + edges * (corner * flip);
  normal = mat3(cross(axes[1], axes[2]), cross(axes[2], axes[0]), cross(axes[0], axes[1])) * cornerNormal;
  paint = vec4(pow(colour.rgb, vec3(2.2)), colour.a);
  glow = pow(emission.rgb, vec3(2.2));
  gl_Position = camera * vec4(point, 1);
}`;

const PART_FRAGMENT = `${HEADER}${SUNLIGHT}
in vec3 point, normal;
flat in vec4 paint;
flat in vec3 glow;
out vec4 pixel;

void main() {
  // Opacity is a dither, which needs no sorting.
  if (fract(dot(gl_FragCoord.xy, vec2(0.7548777, 0.5698403))) > paint.a + 0.001) discard;
  vec3 facet = cross(dFdx(point), dFdy(point));
  vec3 n = normalize(normal == vec3(0) ? facet : normal);
  vec3 sky = mix(vec3(0.36, 0.33, 0.3), vec3(0.66, 0.67, 0.7), 0.5 + 0.45 * n.y + 0.2 * n.x);
  float direct = max((sun * n).z, 0.0) * sunlight(point + n * 0.003, 1.0);
  pixel = vec4(pow(paint.rgb * (sky + 0.52 * direct) + glow, vec3(1.0 / 2.2)), 1);
}`;

const FLOOR_VERTEX = `${HEADER}
uniform float height;
out vec3 point;

void main() {
  point = vec3((gl_VertexID >> 1) * 6 - 3, height, (gl_VertexID & 1) * 6 - 3);
  gl_Position = camera * vec4(point, 1);
}`;

const FLOOR_FRAGMENT = `${HEADER}${SUNLIGHT}
in vec3 point;
out vec4 pixel;

void main() {
  pixel = vec4(0.16, 0.15, 0.2, 1) * 0.2 * (1.0 - sunlight(point, 2.0));
}`;

export const PROGRAMS = {
  parts: [PART_VERTEX, PART_FRAGMENT],
  shadows: [PART_VERTEX, `${HEADER}void main() {}`],
  floor: [FLOOR_VERTEX, FLOOR_FRAGMENT],
};
