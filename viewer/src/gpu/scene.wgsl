// All that is drawn in the scene. Space is in metres with z up, and colours are linear.

struct Globals {
    to_clip: array<mat4x4<f32>, 2>,
    // Then how far the levels are pulled apart, as a share of their heights.
    eye: vec4<f32>,
    // Then the haze for each metre.
    sky: vec4<f32>,
    // How bright all is, which a teleport fades, and whether the floor is coloured by a map.
    switches: vec4<f32>,
}

@group(0) @binding(0) var<uniform> globals: Globals;
// The colours of the scale. For each level eight numbers: its least corner, the side of a cell, its
// columns and rows, and where its cells begin. Then the cells, from 0 to 1.
@group(0) @binding(1) var<storage, read> map: array<f32>;
@group(0) @binding(2) var atlas: texture_2d<f32>;
@group(0) @binding(3) var smooth_sampler: sampler;

const STOPS = 25;

// The numbers of `Finish`.
const FLOOR = 1;
const WALL = 2;
const CEILING = 3;
const GLOWING = 4;

struct Vertex {
    @location(0) at: vec3<f32>,
    @location(1) base: f32,
    @location(2) normal: vec4<f32>,
    @location(3) colour: vec4<f32>,
}

struct Surface {
    @builtin(position) clip: vec4<f32>,
    // With z from its own ground.
    @location(0) at: vec3<f32>,
    @location(1) colour: vec4<f32>,
    // What a wall is ruled along, and the share of haze.
    @location(2) along_haze: vec2<f32>,
    @location(3) @interpolate(flat) finish_level: vec2<i32>,
}

fn linear(colour: vec3<f32>) -> vec3<f32> {
    return select(pow((colour + 0.055) / 1.055, vec3(2.4)), colour / 12.92, colour <= vec3(0.04045));
}

// A bright sky, a warm floor and one soft lamp. No face is left dark.
fn light(normal: vec3<f32>) -> vec3<f32> {
    let ambient = mix(vec3(0.46, 0.44, 0.42), vec3(0.66, 0.69, 0.74), 0.5 + 0.5 * normal.z);
    return ambient + vec3(0.42, 0.40, 0.35) * max(dot(normal, vec3(0.52, -0.33, 0.79)), 0.0) + 0.1 * max(normal.y, 0.0);
}

fn lifted(at: vec3<f32>, base: f32) -> vec3<f32> {
    return at + vec3(0.0, 0.0, base * globals.eye.w);
}

fn haze(at: vec3<f32>) -> f32 {
    return 1.0 - exp(-globals.sky.w * distance(at, globals.eye.xyz));
}

fn seen(colour: vec3<f32>, share: f32) -> vec3<f32> {
    return mix(colour, globals.sky.rgb, share) * globals.switches.x;
}

@vertex
fn surface_vertex(vertex: Vertex, @builtin(view_index) view: u32) -> Surface {
    let at = lifted(vertex.at, vertex.base);
    let finish = i32(round(vertex.normal.w * 127.0));
    let colour = linear(vertex.colour.rgb) * select(light(vertex.normal.xyz), vec3(1.0), finish == GLOWING);
    return Surface(
        globals.to_clip[view] * vec4(at, 1.0),
        vec3(vertex.at.xy, vertex.at.z - vertex.base),
        vec4(colour, vertex.colour.a),
        vec2(dot(vertex.at.xy, vec2(-vertex.normal.y, vertex.normal.x)), haze(at)),
        vec2(finish, i32(round(vertex.colour.a * 255.0))),
    );
}

// How much of a pixel of this size is covered by lines, one at each whole number. Far off it tends to
// their share of the surface, so that they do not shimmer.
fn ruled(at: vec2<f32>, pixel: vec2<f32>, width: vec2<f32>) -> vec2<f32> {
    let size = max(pixel, vec2(1e-5));
    let near = at - 0.5 * size + 0.5 * width;
    let far = near + size;
    return (floor(far) * width + min(fract(far), width) - floor(near) * width - min(fract(near), width)) / size;
}

fn share_at(level: i32, at: vec2<f32>) -> f32 {
    let head = 4 * STOPS + 8 * level;
    let size = vec2(map[head + 3], map[head + 4]);
    if size.x < 2.0 {
        return 0.0;
    }
    let cell = clamp((at - vec2(map[head], map[head + 1])) / map[head + 2] - 0.5, vec2(0.0), size - 1.001);
    let first = i32(map[head + 5]) + i32(cell.y) * i32(size.x) + i32(cell.x);
    let next = first + i32(size.x);
    let share = fract(cell);
    return mix(mix(map[first], map[first + 1], share.x), mix(map[next], map[next + 1], share.x), share.y);
}

// With its opacity.
fn map_colour(share: f32) -> vec4<f32> {
    let place = min(share, 0.999) * f32(STOPS - 1);
    let first = 4 * i32(place);
    let below = vec4(map[first], map[first + 1], map[first + 2], map[first + 3]);
    let above = vec4(map[first + 4], map[first + 5], map[first + 6], map[first + 7]);
    // A colour that cannot be seen at all has no hue of its own.
    let hue = mix(below.rgb * below.a, above.rgb * above.a, fract(place));
    let opacity = mix(below.a, above.a, fract(place));
    return vec4(linear(hue / max(opacity, 0.001)), opacity);
}

@fragment
fn solid_fragment(surface: Surface) -> @location(0) vec4<f32> {
    let finish = surface.finish_level.x;
    let at = select(surface.at.xy, vec2(surface.along_haze.x, surface.at.z), finish == WALL);
    let pixel = fwidth(at);
    var colour = surface.colour.rgb;
    if finish == FLOOR {
        let joints = ruled(at, pixel, vec2(0.02));
        let tile = fract(sin(dot(floor(at), vec2(12.99, 78.23))) * 437.585) - 0.5;
        colour *= (1.0 - 0.4 * max(joints.x, joints.y)) * (1.0 + 0.1 * tile * saturate(1.0 - 2.0 * max(pixel.x, pixel.y)));
        if globals.switches.y > 0.0 {
            let tint = map_colour(share_at(surface.finish_level.y, at));
            colour = mix(colour * 0.6, tint.rgb, tint.a);
        }
    } else if finish == WALL {
        let seams = ruled(at / vec2(2.0, 1.2), pixel / vec2(2.0, 1.2), vec2(0.008, 0.012));
        let skirting = 1.0 - smoothstep(0.14 - pixel.y, 0.14 + pixel.y, at.y);
        colour *= (1.0 - 0.35 * max(seams.x, seams.y)) * mix(0.72, 1.0, saturate(at.y / 1.6)) * (1.0 - 0.7 * skirting);
    } else if finish == CEILING {
        let lamps = ruled((at + 1.5) / vec2(4.0, 3.0), pixel / vec2(4.0, 3.0), vec2(0.4, 0.06));
        colour = mix(colour * 2.0, vec3(1.0, 0.98, 0.9), lamps.x * lamps.y);
    }
    return vec4(seen(colour, surface.along_haze.y), 1.0);
}

@fragment
fn veil_fragment(surface: Surface) -> @location(0) vec4<f32> {
    return vec4(seen(surface.colour.rgb, surface.along_haze.y), 1.0) * surface.colour.a;
}

struct Person {
    // Then their size, which is about 1.
    @location(4) at: vec4<f32>,
    // The way that they face, where they are in their stride, and how far their limbs swing.
    @location(5) gait: vec4<f32>,
    // With their opacity.
    @location(6) shirt: vec4<f32>,
    // The ring round their feet.
    @location(7) ring: vec4<f32>,
    // Four numbers at random.
    @location(8) looks: vec4<f32>,
}

struct Tinted {
    @builtin(position) clip: vec4<f32>,
    @location(0) colour: vec4<f32>,
}

// Forwards, about a joint at some height.
fn swung(at: vec3<f32>, height: f32, angle: f32) -> vec3<f32> {
    let down = at.z - height;
    return vec3(at.x * cos(angle) - down * sin(angle), at.y, height + at.x * sin(angle) + down * cos(angle));
}

fn turned(at: vec3<f32>, facing: vec2<f32>) -> vec3<f32> {
    return vec3(at.x * facing + at.y * vec2(-facing.y, facing.x), at.z);
}

// Limbs and garments have the numbers that `body.rs` gives them.
@vertex
fn person_vertex(vertex: Vertex, person: Person, @builtin(view_index) view: u32) -> Tinted {
    let limb = i32(round(vertex.normal.w * 127.0));
    let phase = person.gait.z + select(0.0, 3.14159, vertex.at.y < 0.0);
    let swing = person.gait.w;
    var at = vertex.at;
    var angle = 0.0;
    if limb == 2 {
        angle = -swing * (0.1 + 1.5 * max(cos(phase + 0.5), 0.0));
        at = swung(at, 0.5, angle);
    }
    if limb == 1 || limb == 2 {
        at = swung(at, 0.92, swing * (sin(phase) + 0.15));
        angle += swing * (sin(phase) + 0.15);
    } else if limb == 3 {
        angle = -0.8 * swing * sin(phase);
        at = swung(at, 1.42, angle);
    }
    at.z -= 0.07 * swing * sin(phase) * sin(phase);
    let world = lifted(person.at.xyz, person.at.z) + turned(at, person.gait.xy) * person.at.w;

    let looks = person.looks;
    var garments = array(
        person.shirt.rgb * (0.72 + 0.28 * looks.w),
        mix(vec3(0.13, 0.16, 0.24), mix(vec3(0.25, 0.33, 0.47), vec3(0.45, 0.42, 0.37), step(0.6, looks.w)), looks.x),
        mix(vec3(0.95, 0.78, 0.66), vec3(0.42, 0.28, 0.2), looks.y * looks.y),
        mix(vec3(0.12, 0.09, 0.08), vec3(0.72, 0.6, 0.42), looks.z * looks.z * (1.0 - looks.y)),
        vec3(0.12),
    );
    let colour = linear(garments[i32(round(vertex.colour.a * 255.0))]) * light(turned(swung(vertex.normal.xyz, 0.0, angle), person.gait.xy));
    let lit = 1.15 * colour + 0.09 * linear(person.ring.rgb) * person.ring.a;
    return Tinted(globals.to_clip[view] * vec4(world, 1.0), vec4(seen(lit, haze(world)), person.shirt.a));
}

@fragment
fn person_fragment(tinted: Tinted) -> @location(0) vec4<f32> {
    return tinted.colour;
}

// From −1 to 1, for a strip of four vertices.
fn corner(index: u32) -> vec2<f32> {
    return vec2(f32(index & 1u), f32(index >> 1u)) * 2.0 - 1.0;
}

struct Shadow {
    @builtin(position) clip: vec4<f32>,
    // From the middle, and how dark it is there.
    @location(0) offset: vec3<f32>,
    @location(1) ring: vec4<f32>,
}

@vertex
fn shadow_vertex(@builtin(vertex_index) index: u32, person: Person, @builtin(view_index) view: u32) -> Shadow {
    let world = lifted(person.at.xyz, person.at.z) + vec3(0.5 * corner(index), 0.012);
    let ring = vec4(linear(person.ring.rgb) * globals.switches.x, person.ring.a);
    return Shadow(globals.to_clip[view] * vec4(world, 1.0), vec3(corner(index), 0.55 * person.shirt.a * (1.0 - haze(world))), ring);
}

@fragment
fn shadow_fragment(shadow: Shadow) -> @location(0) vec4<f32> {
    let radius = length(shadow.offset.xy);
    let ring = shadow.ring.a * smoothstep(0.66, 0.72, radius) * (1.0 - smoothstep(0.92, 0.98, radius));
    return vec4(shadow.ring.rgb * ring, max(ring, shadow.offset.z * (1.0 - smoothstep(0.15, 0.9, radius))));
}

struct Quad {
    @location(0) middle: vec3<f32>,
    // To the middles of its right and its top side.
    @location(1) right: vec3<f32>,
    @location(2) up: vec3<f32>,
    // The least and the greatest corner in the atlas.
    @location(3) cutout: vec4<f32>,
}

struct Picture {
    @builtin(position) clip: vec4<f32>,
    @location(0) uv: vec2<f32>,
}

@vertex
fn quad_vertex(@builtin(vertex_index) index: u32, quad: Quad, @builtin(view_index) view: u32) -> Picture {
    let at = corner(index);
    let world = quad.middle + at.x * quad.right + at.y * quad.up;
    return Picture(globals.to_clip[view] * vec4(world, 1.0), mix(quad.cutout.xy, quad.cutout.zw, 0.5 + vec2(0.5, -0.5) * at));
}

@fragment
fn quad_fragment(picture: Picture) -> @location(0) vec4<f32> {
    // A little sharper than is due, for the sake of small type.
    let texel = textureSampleBias(atlas, smooth_sampler, picture.uv, -0.6);
    return vec4(linear(texel.rgb / max(texel.a, 1e-4)) * texel.a * globals.switches.x, texel.a);
}
