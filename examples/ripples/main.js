import { advance, height, paint, splash, tank, width } from './ripples/index.js';

const canvas = Object.assign(document.querySelector('canvas'), { width, height });
const image = new ImageData(width, height);
const pixels = new Int32Array(image.data.buffer);

// Each slider sets the Fortran variable of its name.
for (const slider of document.querySelectorAll('input')) {
  slider.value = tank[slider.name];
  slider.addEventListener('input', () => {
    tank[slider.name] = slider.valueAsNumber;
  });
}

canvas.addEventListener('pointerdown', ({ offsetX, offsetY }) => {
  const scale = width / canvas.clientWidth;
  splash(offsetX * scale, offsetY * scale);
});

function draw() {
  advance(2);
  paint(pixels);
  canvas.getContext('2d').putImageData(image, 0, 0);
  requestAnimationFrame(draw);
}

// The waves have crossed the tank when it is first shown.
advance(2 * width);
draw();
