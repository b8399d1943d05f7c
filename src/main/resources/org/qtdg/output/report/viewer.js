// Turns and cuts the part that ViewerData wrote. Without WebGL the still picture stays.
const $ = id => document.getElementById(id);
const STEPS = 65535;
const UNCOLOURED = 0xe4e4e4;

function unpack(id) {
  const bytes = Uint8Array.from(atob($(id).textContent), letter => letter.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip')));
}

// The address of a packed module, with its one import pointed at another such address.
async function address(id, imported = '', at = '') {
  const text = await unpack(id).text();
  return URL.createObjectURL(new Blob([imported ? text.replaceAll(imported, `"${at}"`) : text], {type: 'text/javascript'}));
}

const rgb = colour => [colour >> 16, (colour >> 8) & 255, colour & 255];
const css = colour => `rgb(${rgb(colour)})`;

function child(parent, tag, text) {
  const element = parent.appendChild(document.createElement(tag));
  element.textContent = text;
  return element;
}

// The triangles of the part. Each corner is x, y, z and u as shares, and then a colour.
class Part {
  constructor(data, samples, earlier) {
    this.data = data;
    this.samples = samples;
    this.earlier = earlier;
    this.showFrame(Infinity);
    let start = 0;
    this.starts = data.pieces.map(shape => (start += 4 * data.tessellations[shape].points) - 4 * data.tessellations[shape].points);
  }

  // The earlier frames of a film hold u alone. The last is in the samples.
  showFrame(frame) {
    const size = this.samples.length / 4;
    this.frame = frame;
    this.values = frame * size < this.earlier.length ? this.earlier.subarray(frame * size, (frame + 1) * size) : null;
  }

  tessellation(piece) {
    return this.data.tessellations[this.data.pieces[piece]];
  }

  point(piece, number) {
    const point = [0, 1, 2, 3].map(k => this.samples[this.starts[piece] + k * this.tessellation(piece).points + number] / STEPS);
    if (this.values) point[3] = this.values[this.starts[piece] / 4 + number] / STEPS;
    return point;
  }

  surface() {
    const corners = [];
    const facets = this.data.facets;
    for (let i = 0; i < facets.length; i += 3) {
      for (const number of this.tessellation(facets[i]).sides[facets[i + 1]]) {
        corners.push(...this.point(facets[i], number), ...rgb(this.data.groupColours[facets[i + 2]]));
      }
    }
    return corners;
  }

  // The name of the face that a triangle of the surface lies on.
  nameOf(triangle) {
    const {facets, facetNames, names} = this.data;
    let i = 0;
    while ((triangle -= this.tessellation(facets[i]).sides[facets[i + 1]].length / 3) >= 0) i += 3;
    return names[facetNames[i / 3]];
  }

  section(axis, share) {
    const corners = [];
    this.starts.forEach((start, piece) => {
      const {points, tetrahedra} = this.tessellation(piece);
      const along = this.samples.subarray(start + axis * points, start + (axis + 1) * points);
      const isBelow = place => place < share * STEPS;
      if (!along.some(isBelow) || along.every(isBelow)) return;
      const crossing = (from, to) => {
        const a = this.point(piece, from), b = this.point(piece, to);
        const t = (share - a[axis]) / (b[axis] - a[axis]);
        return [...a.map((value, k) => value + t * (b[k] - value)), ...rgb(UNCOLOURED)];
      };
      for (let i = 0; i < tetrahedra.length; i += 4) {
        const four = tetrahedra.slice(i, i + 4);
        const above = four.filter(number => !isBelow(along[number]));
        // Three crossings, or four in the order of a strip.
        const strip = four.filter(number => isBelow(along[number])).flatMap(from => above.map(to => crossing(from, to)));
        for (let k = 0; k + 2 < strip.length; k++) corners.push(...strip[k], ...strip[k + 1], ...strip[k + 2]);
      }
    });
    return corners;
  }
}

const VERTEX_SHADER = `
  attribute float value; attribute vec3 tint;
  varying float u; varying vec3 group, share, seen;
  void main() {
    u = value; group = tint / 255.; share = position;
    seen = (modelViewMatrix * vec4(position, 1.)).xyz;
    gl_Position = projectionMatrix * vec4(seen, 1.);
  }`;

const FRAGMENT_SHADER = `
  uniform sampler2D colours; uniform vec4 plane; uniform vec3 levels; uniform int plateaus; uniform bool byGroup;
  varying float u; varying vec3 group, share, seen;
  void main() {
    vec3 normal = normalize(cross(dFdx(seen), dFdy(seen)));
    float nearest = clamp(round((u - levels.x) / levels.y), 0., levels.z), level = levels.x + levels.y * nearest;
    float slope = length(vec2(dFdx(u), dFdy(u)));
    float contour = slope > 1e-6 && (plateaus >> int(nearest) & 1) == 0 ? smoothstep(.2, 1., abs(u - level) / slope) : 1.;
    vec3 colour = byGroup ? group : texture2D(colours, vec2(u, .5)).rgb * (.2 + .8 * contour);
    if (dot(plane, vec4(share, 1.)) > 0.) discard;
    gl_FragColor = vec4(colour * (.7 + .3 * abs(dot(normal, vec3(-.3, .6, .74)))), 1.);
  }`;

function surfaceMaterial(three, data) {
  const colours = new three.DataTexture(new Uint8Array(data.colours.flatMap(colour => [...rgb(colour), 255])), data.colours.length, 1);
  colours.needsUpdate = true;
  return new three.ShaderMaterial({
    side: three.DoubleSide, vertexShader: VERTEX_SHADER, fragmentShader: FRAGMENT_SHADER,
    uniforms: {
      colours: {value: colours}, plane: {value: [0, 0, 0, -1]}, byGroup: {value: false}, plateaus: {value: data.plateaus},
      levels: {value: [data.levels[0], data.levels[1] - data.levels[0], data.levels.length - 1]}
    }
  });
}

function triangles(three, corners) {
  const buffer = new three.InterleavedBuffer(new Float32Array(corners), 7);
  return new three.BufferGeometry()
    .setAttribute('position', new three.InterleavedBufferAttribute(buffer, 3, 0))
    .setAttribute('value', new three.InterleavedBufferAttribute(buffer, 1, 3))
    .setAttribute('tint', new three.InterleavedBufferAttribute(buffer, 3, 4));
}

function showKey(data, byGroup) {
  $('bar').hidden = byGroup;
  $('key').replaceChildren();
  (byGroup ? data.groups : [data.label]).forEach((name, k) =>
    child($('key'), 'p', name).style.borderColor = byGroup ? css(data.groupColours[k]) : '');
}

// A point is hollow if some of the surface that the cut has left lies before it.
function showIfHidden(three, skin, camera, {name, at, dot, words}) {
  const ray = new three.Raycaster(skin.localToWorld(new three.Vector3(...at)), camera.getWorldDirection(new three.Vector3()).negate(), .005);
  const plane = new three.Vector4(...skin.material.uniforms.plane.value);
  const isLeft = (shares, slack) => plane.dot(new three.Vector4(...shares, 1)) <= slack;
  const buried = isLeft(at, -.005);
  const hits = ray.intersectObject(skin);
  // From a point behind the cut, the ray may leave the solid through the cut, and so cross an odd number of removed faces.
  const left = hits.filter(hit => isLeft(skin.worldToLocal(hit.point.clone()), 0)).length;
  const hidden = left > 0 || (buried && (hits.length - left) % 2 === 1);
  dot.textContent = hidden ? '\u25CB' : '\u25CF';
  words.textContent = hidden ? `${name} (hidden)` : name;
}

// Adds the box with its axes, the probes and the lines. Returns what places their labels for a camera.
function annotate(three, box, skin, data) {
  const line = (points, options) => box.add(new three.LineSegments(
    new three.BufferGeometry().setAttribute('position', new three.Float32BufferAttribute(points, 3)), new three.LineBasicMaterial(options)));
  const labels = [];
  const label = (text, place, yields) => labels.push({element: child($('stage'), 'span', text), place, yields});
  const edges = [0, 1, 2].map(axis => [0, 1, 2, 3].map(k => share => {
    const others = [k & 1, k >> 1];
    others.splice(axis, 0, share);
    return others;
  }));
  line(edges.flat().flatMap(edge => [...edge(0), ...edge(1)]), {color: 0xbbbbbb});
  const points = [];
  for (const {name, at, colour} of data.markers) {
    if (at.length > 3) line(at, {color: 0, depthTest: false, transparent: true});
    else label('\u25CF', project => project(at));
    label(name, project => project(at.length > 3 ? [0, 1, 2].map(k => .7 * at[k] + .3 * at[k + 3]) : at).add({x: 0, y: colour ? 14 : -14}));
    if (at.length > 3) continue;
    points.push({name, at, dot: labels.at(-2).element, words: labels.at(-1).element});
    labels.at(-2).element.style.color = css(colour);
  }
  let resting;
  [...'xyz'].forEach((name, axis) => {
    // Beside the edge that lies lowest, or for z farthest left. An axis seen end on has no labels.
    const beside = (share, gap) => project => {
      const along = project(edges[axis][0](1)).sub(project(edges[axis][0](0)));
      const out = new three.Vector2(-along.y, along.x).normalize();
      if (axis === 2 ? out.x > 0 : out.y < 0) out.negate();
      const edge = edges[axis].reduce((a, b) => project(a(0)).dot(out) > project(b(0)).dot(out) ? a : b);
      return along.length() > 14 * Object.keys(data[name].marks).length && project(edge(share)).addScaledVector(out.setX(1.7 * out.x), gap);
    };
    Object.entries(data[name].marks).forEach(([text, share]) => label(text, beside(share, 16), true));
    label(name, beside(.5, 40));
  });
  return camera => {
    // Rays are slow on a large part, so they wait until it rests.
    clearTimeout(resting);
    resting = setTimeout(() => points.forEach(point => showIfHidden(three, skin, camera, point)), 100);
    const taken = [];
    for (const {element, place, yields} of labels) {
      const at = place(shares => {
        const seen = box.localToWorld(new three.Vector3(...shares)).project(camera);
        return new three.Vector2((1 + seen.x) * $('stage').clientWidth / 2, (1 - seen.y) * $('stage').clientHeight / 2);
      });
      const half = 4 * element.textContent.length;
      const shown = at && !(yields && taken.some(other => Math.abs(other.x - at.x) < other.half + half && Math.abs(other.y - at.y) < 12));
      if (shown) taken.push({...at, half});
      Object.assign(element.style, shown ? {left: `${at.x}px`, top: `${at.y}px`, display: ''} : {display: 'none'});
    }
  };
}

async function start(canvas, context) {
  const library = await address('three.module.min.js', '"./three.core.min.js"', await address('three.core.min.js'));
  const three = await import(library);
  const {OrbitControls} = await import(await address('OrbitControls.js', "'three'", library));
  const data = await unpack('description').json();
  const levels = async id => new Uint16Array(await unpack(id).arrayBuffer());
  const part = new Part(data, await levels('samples'), await levels('earlier'));

  // The unit cube of shares becomes the part's box, with a diagonal of 1 about the origin.
  const box = new three.Group();
  box.scale.set(...[data.x, data.y, data.z].map(axis => axis.high - axis.low)).normalize();
  box.position.addScaledVector(box.scale, -.5);
  const skin = new three.Mesh(triangles(three, part.surface()), surfaceMaterial(three, data));
  const cap = new three.Mesh(triangles(three, []), surfaceMaterial(three, data));
  const scene = new three.Scene().add(box.add(skin, cap));
  const placeLabels = annotate(three, box, skin, data);
  const camera = new three.OrthographicCamera(-1, 1, .58, -.58, 0, 4);
  camera.up.set(0, 0, 1);
  camera.position.set(.94, -1.5, .94);
  const renderer = new three.WebGLRenderer({canvas, context});
  renderer.setClearColor(0xffffff);

  function draw() {
    const {clientWidth: width, clientHeight: height} = $('stage');
    if (!width) return;
    renderer.setDrawingBufferSize(width, height, devicePixelRatio);
    camera.left = -(camera.right = camera.top * width / height);
    camera.updateProjectionMatrix();
    renderer.render(scene, camera);
    placeLabels(camera);
  }

  function update() {
    const axis = $('axis').selectedIndex, share = $('cut').value / $('cut').max, side = $('flip').checked ? -1 : 1;
    const {low, high} = data[$('axis').value];
    const cuts = share < 1, byGroup = $('show').selectedIndex > 0;
    // Never through a point, so that a plane along faces cuts the cells on just one side.
    const plane = (Math.floor(share * STEPS) + .5) / STEPS;
    const decimals = Math.min(100, Math.max(0, Math.ceil(4 - Math.log10(high - low))));
    $('place').value = cuts ? `${$('axis').value} = ${+(low + share * (high - low)).toFixed(decimals)}` : 'no cut';
    if ($('time') && $('time').valueAsNumber !== part.frame) {
      part.showFrame($('time').valueAsNumber);
      skin.geometry.dispose();
      skin.geometry = triangles(three, part.surface());
    }
    cap.geometry.dispose();
    cap.geometry = triangles(three, cuts ? part.section(axis, plane) : []);
    skin.material.uniforms.plane.value = cuts ? [...[0, 1, 2].map(k => k === axis ? side : 0), -side * plane] : [0, 0, 0, -1];
    for (const mesh of [skin, cap]) mesh.material.uniforms.byGroup.value = byGroup;
    showKey(data, byGroup);
    draw();
  }

  // What is cut away cannot be pointed at, and the cut itself is no face.
  function nameFace(event) {
    const ray = new three.Raycaster();
    ray.setFromCamera({x: 2 * event.offsetX / canvas.clientWidth - 1, y: 1 - 2 * event.offsetY / canvas.clientHeight}, camera);
    const plane = new three.Vector4(...skin.material.uniforms.plane.value);
    const isShown = hit => hit.object === cap || plane.dot(new three.Vector4(...box.worldToLocal(hit.point), 1)) <= 0;
    const hit = ray.intersectObjects([skin, cap]).find(isShown);
    $('face').textContent = hit?.object === skin ? part.nameOf(hit.faceIndex) : '';
  }

  canvas.addEventListener('pointerdown', nameFace);
  canvas.addEventListener('pointermove', event => event.buttons ? $('face').replaceChildren() : nameFace(event));
  canvas.addEventListener('mouseleave', () => $('face').replaceChildren());
  $('bar').style.background = `linear-gradient(to top, ${data.colours.map(css)})`;
  Object.entries(data.scale.marks).forEach(([text, share]) => child($('bar'), 'span', `\u2013 ${text}`).style.bottom = `${100 * share}%`);
  $('viewer').hidden = false;
  // On a narrow screen the part leaves room for the colour bar.
  camera.zoom = innerWidth > 600 ? 1 : .7;
  $('viewer').addEventListener('input', update);
  $('viewer').addEventListener('change', update);
  addEventListener('resize', draw);
  new OrbitControls(camera, canvas).addEventListener('change', draw);
  update();
}

const canvas = $('stage').querySelector('canvas');
const context = window.DecompressionStream && canvas.getContext('webgl2', {antialias: true, preserveDrawingBuffer: true});
if (context) await start(canvas, context);
