// Draws the mesh into a buffer of triangle numbers, from which every layer and the readout follow.
// It needs no GPU, and keeps double precision at any zoom.
'use strict';
const $ = (id) => document.getElementById(id);

function load(id, Type) {
  const text = atob($(id).textContent);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; ++i) bytes[i] = text.charCodeAt(i);
  $(id).remove();
  return new Type(bytes.buffer);
}

const xy = load('xy', Float64Array), z = load('z', Float64Array), ramp = load('ramp', Uint8Array);
const triangles = load('triangles', Uint32Array), segments = load('segments', Uint32Array);
const heightScale = Number($('marks').dataset.heightScale);
const low = z.reduce((a, b) => Math.min(a, b), Infinity);
const range = z.reduce((a, b) => Math.max(a, b), -Infinity) - low || 1;
const power = 10 ** Math.floor(Math.log10(range / 20));
const interval = [1, 2, 5, 10].map((f) => f * power).find((step) => range / step <= 20);
const canvas = $('map'), context = canvas.getContext('2d'), picture = document.createElement('canvas');
const violations = $('violations');
let view, drawnView, owners, timer, grip;  // A view is its centre, and pixels per unit.

const screenX = (v) => (xy[2 * v] - view.x) * view.scale + canvas.width / 2;
const screenY = (v) => (view.y - xy[2 * v + 1]) * view.scale + canvas.height / 2;
const pointsOf = (option) => option.value.split(' ').filter(Boolean).map(Number);

function fit(points, share) {
  let [left, right, bottom, top] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const v of points) {
    left = Math.min(left, xy[2 * v]), right = Math.max(right, xy[2 * v]);
    bottom = Math.min(bottom, xy[2 * v + 1]), top = Math.max(top, xy[2 * v + 1]);
  }
  const scale = share * Math.min(innerWidth / (right - left), (innerHeight - 100) / (top - bottom));
  if (left <= right) {
    view = {x: (left + right) / 2, y: (bottom + top) / 2, scale: isFinite(scale) ? scale : view?.scale ?? 1};
  }
  render();
}

// Sets `plane` to the triangle whose corners start at h, at a pixel's centre.
const plane = {height: 0.5, east: 0.5, north: 0.5, pixels: 0.5};
function sample(h, column, row) {
  const a = triangles[h], b = triangles[h + 1], c = triangles[h + 2];
  const ux = xy[2 * b] - xy[2 * a], uy = xy[2 * b + 1] - xy[2 * a + 1], uz = z[b] - z[a];
  const vx = xy[2 * c] - xy[2 * a], vy = xy[2 * c + 1] - xy[2 * a + 1], vz = z[c] - z[a];
  const whole = ux * vy - uy * vx;
  plane.east = (uz * vy - vz * uy) / whole;
  plane.north = (vz * ux - uz * vx) / whole;
  plane.pixels = Math.abs(whole) * view.scale * view.scale / 2;
  plane.height = z[a] + plane.east * (view.x - xy[2 * a] + (column - owners.width / 2) / view.scale) +
      plane.north * (view.y - xy[2 * a + 1] - (row - owners.height / 2) / view.scale);
}

function rasterise(width, height) {
  const ids = new Int32Array(width * height).fill(-1);
  const xs = z.map((_, v) => (xy[2 * v] - view.x) * view.scale + width / 2);
  const ys = z.map((_, v) => (view.y - xy[2 * v + 1]) * view.scale + height / 2);
  const across = (p, q, row) => xs[p] + (xs[q] - xs[p]) * (row - ys[p]) / (ys[q] - ys[p]);
  for (let h = 0; h < triangles.length; h += 3) {
    let a = triangles[h], b = triangles[h + 1], c = triangles[h + 2], t;
    if (ys[a] > ys[b]) t = a, a = b, b = t;
    if (ys[b] > ys[c]) t = b, b = c, c = t;
    if (ys[a] > ys[b]) t = a, a = b, b = t;
    for (let row = Math.max(0, Math.ceil(ys[a])); row < ys[c] && row < height; ++row) {
      const one = across(a, c, row), other = row < ys[b] ? across(a, b, row) : across(b, c, row);
      const end = Math.min(width, Math.max(one, other));
      for (let i = Math.max(0, Math.ceil(Math.min(one, other))); i < end; ++i) ids[row * width + i] = h;
    }
  }
  return {ids, width, height};
}

function render() {
  const width = canvas.width = picture.width = innerWidth;
  const height = canvas.height = picture.height = innerHeight;
  owners = rasterise(width, height);
  const [relief, shade, contours, wire] = ['relief', 'shade', 'contours', 'wire'].map((id) => $(id).checked);
  const image = new ImageData(width, height), ids = owners.ids, bands = new Float64Array(width);
  for (let row = 0, i = 0; row < height; ++row) {
    for (let column = 0; column < width; ++column, ++i) {
      const above = bands[column];
      bands[column] = NaN;
      if (ids[i] < 0) continue;
      sample(ids[i], column, row);
      const east = plane.east * heightScale, north = plane.north * heightScale;
      const lit = (0.5 * east - 0.5 * north + 0.707) / Math.sqrt(1 + east * east + north * north);
      let light = shade ? 0.3 + 0.9 * Math.max(lit, 0) : 1;
      const band = bands[column] = Math.floor(plane.height / interval + 1e-9);
      if (contours && (Math.abs(band - above) > 0 || Math.abs(band - bands[column - 1]) > 0)) light *= 0.62;
      // Edges fade out as their triangles shrink towards a few pixels.
      if (wire && row > 0 && (ids[i] !== ids[i - 1] || ids[i] !== ids[i - width])) {
        light *= 1 - Math.min(0.45, Math.max(0, Math.sqrt(plane.pixels) - 4) / 40);
      }
      const stop = 4 * Math.max(0, Math.min(255, Math.round(255 * (plane.height - low) / range)));
      for (let k = 0; k < 3; ++k) image.data[4 * i + k] = light * (relief ? ramp[stop + k] : 235);
      image.data[4 * i + 3] = 255;
    }
  }
  picture.getContext('2d').putImageData(image, 0, 0);
  drawnView = {...view};
  paint();
}

// Shows the last picture where it belongs in the present view, under the lines and marks.
function paint() {
  const {width, height} = canvas, zoom = view.scale / drawnView.scale;
  context.clearRect(0, 0, width, height);
  context.drawImage(picture, (drawnView.x - view.x) * view.scale + width * (1 - zoom) / 2,
      (view.y - drawnView.y) * view.scale + height * (1 - zoom) / 2, width * zoom, height * zoom);
  context.beginPath();
  for (let i = 0; $('breaklines').checked && i < segments.length; i += 2) {
    context.moveTo(screenX(segments[i]), screenY(segments[i]));
    context.lineTo(screenX(segments[i + 1]), screenY(segments[i + 1]));
  }
  context.strokeStyle = '#1f4fa8', context.lineWidth = 1.5;
  context.stroke();
  context.strokeStyle = context.fillStyle = '#c2101e', context.font = 'bold 14px sans-serif';
  for (const option of violations.options) {
    for (const v of pointsOf(option)) {
      context.beginPath();
      context.arc(screenX(v), screenY(v), option.selected ? 9 : 4, 0, 2 * Math.PI);
      context.stroke();
      if (option.selected) context.fillText(v, screenX(v) + 12, screenY(v) - 8);
    }
  }
}

function moved() {
  paint();
  clearTimeout(timer);
  timer = setTimeout(() => (timer = null, render()), 120);
}

function step(by) {
  violations.selectedIndex = (violations.selectedIndex + by + violations.length) % violations.length;
  fit(pointsOf(violations.selectedOptions[0]), 0.5);
}

function readOut(column, row) {
  const h = owners.ids[row * owners.width + column], parts = [];
  const digits = Math.min(100, Math.max(0, Math.ceil(Math.log10(view.scale))));
  if ($('marks').dataset.position === 'true') {
    parts.push('x ' + (view.x + (column - owners.width / 2) / view.scale).toFixed(digits),
        'y ' + (view.y - (row - owners.height / 2) / view.scale).toFixed(digits));
  }
  if (h >= 0) {
    sample(h, column, row);
    const slope = Math.atan(heightScale * Math.hypot(plane.east, plane.north)) * 180 / Math.PI;
    parts.push('height ' + plane.height.toFixed(3), `slope ${slope.toFixed(1)}°`, 'triangle ' + h / 3);
  }
  $('readout').textContent = parts.join(' · ');
}

canvas.onpointerdown = (event) => grip = event;
canvas.onpointermove = (event) => {
  if (grip && event.buttons) {
    view.x -= (event.clientX - grip.clientX) / view.scale;
    view.y += (event.clientY - grip.clientY) / view.scale;
    grip = event;
    return moved();
  }
  grip = null;
  if (!timer) readOut(Math.round(event.clientX), Math.round(event.clientY));
};
canvas.addEventListener('wheel', (event) => {
  event.preventDefault();
  const zoom = Math.exp(-event.deltaY * (event.deltaMode ? 0.06 : 0.002));
  view.x += (event.clientX - canvas.width / 2) / view.scale * (1 - 1 / zoom);
  view.y -= (event.clientY - canvas.height / 2) / view.scale * (1 - 1 / zoom);
  view.scale *= zoom;
  moved();
}, {passive: false});
for (const box of document.querySelectorAll('input')) box.onchange = render;
onresize = render;
$('fit').onclick = () => fit(z.keys(), 0.95);
$('next').onclick = () => step(1);
$('previous').onclick = () => step(-1);
violations.onchange = () => step(0);

violations.append($('marks').content);
violations.selectedIndex = -1;
$('stepper').hidden = violations.length === 0;
$('name').textContent = document.title;
$('interval').textContent = Number(interval.toPrecision(1));
$('fit').click();
