/** The flow on a slice, a colour for each cell. Dragging moves it, and the wheel zooms. */
import { colourOf, darkened, gradient } from './colours.js';
import type { PageData, Picture } from './data.js';
import { drawDiscs } from './discs.js';
import { button, card, chooser, element, offer, onRestyle } from './dom.js';
import { coordinate, count, figure, rangeOf, tickLabels, unpack } from './numbers.js';
import type { Panel } from './panel.js';
import { type Camera, rasterise } from './raster.js';

const hint = 'Drag to move, Ctrl and scroll to zoom. The colours span the values in view.';

export class PicturePanel implements Panel {
  readonly #canvas = element('canvas', 'picture');
  readonly #variable = chooser('Variable', () => this.#paint());
  readonly #mesh = button('Mesh', () => this.#toggleMesh());
  readonly #ticks = element('div', 'ticks');
  readonly #caption = element('p', 'readout');
  readonly #readout = element('p', 'readout', hint);
  readonly root: HTMLElement;
  #picture?: Picture;
  /** Absent until the reader moves it. */
  #chosenCamera?: Camera;
  #owners: Int32Array = new Int32Array(0);
  #awaitsFrame = false;

  constructor() {
    const [canvas, bar] = [this.#canvas, element('div', 'colours')];
    bar.style.background = gradient;
    const controls = [
      button('−', () => this.#zoom(2)),
      button('+', () => this.#zoom(0.5)),
      button('Reset', () => this.#look(undefined)),
      this.#mesh,
      this.#variable,
    ];
    this.root = card(
      'Flow',
      controls,
      canvas,
      element('div', 'key', bar, this.#ticks),
      element('div', 'captions', this.#caption, this.#readout),
    );
    this.root.classList.add('wide');
    canvas.onpointerdown = ({ pointerId }) => canvas.setPointerCapture(pointerId);
    canvas.onpointermove = (event) =>
      canvas.hasPointerCapture(event.pointerId) ? this.#drag(event) : this.#point(event);
    canvas.onpointerleave = () => (this.#readout.textContent = hint);
    canvas.ondblclick = (event) => this.#zoom(0.5, event);
    canvas.onwheel = (event) => {
      // A bare wheel goes on scrolling the page. A pinch arrives with Ctrl.
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.#zoom(Math.exp(Math.max(-0.4, Math.min(0.4, event.deltaY / 200))), event);
    };
    onRestyle(canvas, () => this.#look(this.#chosenCamera));
  }

  update({ picture }: PageData): boolean {
    const isNew = picture?.cycle !== this.#picture?.cycle;
    this.#picture = picture;
    if (!picture) return false;
    offer(
      this.#variable,
      picture.fields.map(({ name }) => name),
    );
    if (isNew) this.#look(this.#chosenCamera);
    return true;
  }

  get #camera(): Camera {
    const [left, bottom, right, top] = this.#picture!.focus;
    const pixel = Math.max((right - left) / this.#canvas.width, (top - bottom) / this.#canvas.height);
    return this.#chosenCamera ?? { x: (left + right) / 2, y: (bottom + top) / 2, pixel };
  }

  get #values(): Float64Array {
    return unpack(this.#picture!.fields[this.#variable.selectedIndex].values);
  }

  #placeOf({ offsetX, offsetY }: MouseEvent): [number, number] {
    const [{ x, y, pixel }, { width, height }] = [this.#camera, this.#canvas];
    return [
      x + (offsetX * devicePixelRatio - width / 2) * pixel,
      y - (offsetY * devicePixelRatio - height / 2) * pixel,
    ];
  }

  #zoom(factor: number, about?: MouseEvent): void {
    const { x, y, pixel } = this.#camera;
    const [fixedX, fixedY] = about ? this.#placeOf(about) : [x, y];
    this.#look({ x: fixedX + factor * (x - fixedX), y: fixedY + factor * (y - fixedY), pixel: factor * pixel });
  }

  #drag({ movementX, movementY }: PointerEvent): void {
    const { x, y, pixel } = this.#camera;
    this.#look({ x: x - movementX * devicePixelRatio * pixel, y: y + movementY * devicePixelRatio * pixel, pixel });
  }

  #point(event: PointerEvent): void {
    const { axes, origin } = this.#picture!;
    const [column, row] = [event.offsetX, event.offsetY].map((offset) => Math.floor(offset * devicePixelRatio));
    const place = this.#placeOf(event).map((offset, k) => `${axes[k]} = ${coordinate(origin[k] + offset)} m`);
    const value = this.#values[this.#owners[row * this.#canvas.width + column]] as number | undefined;
    this.#readout.textContent = [
      ...(value === undefined ? [] : [`${this.#variable.value} = ${figure(value, 6)}`]),
      ...place,
    ].join(', ');
  }

  #toggleMesh(): void {
    this.#mesh.ariaPressed = String(this.#mesh.ariaPressed !== 'true');
    this.#paint();
  }

  #look(camera: Camera | undefined): void {
    this.#chosenCamera = camera;
    if (this.#awaitsFrame) return;
    this.#awaitsFrame = true;
    requestAnimationFrame(() => {
      this.#awaitsFrame = false;
      const [canvas, picture] = [this.#canvas, this.#picture];
      if (!picture || canvas.clientWidth === 0) return;
      [canvas.width, canvas.height] = [canvas.clientWidth, canvas.clientHeight].map((size) =>
        Math.round(size * devicePixelRatio),
      );
      const view = this.#camera;
      this.#owners = rasterise(unpack(picture.sizes), unpack(picture.corners), view, canvas.width, canvas.height);
      const across = `${figure(view.pixel * canvas.width, 3)} m across`;
      this.#caption.textContent = `${picture.caption}, at cycle ${count(picture.cycle)}: ${picture.axes[0]} to the right, ${picture.axes[1]} up, ${across}`;
      this.#paint();
    });
  }

  #paint(): void {
    const [owners, values, { width, height }] = [this.#owners, this.#values, this.#canvas];
    if (owners.length !== width * height) return;
    const isSeen = new Uint8Array(values.length);
    for (const owner of owners) if (owner >= 0) isSeen[owner] = 1;
    const [low, high] = rangeOf(values.filter((_, polygon) => isSeen[polygon]));
    const colours = Uint32Array.from(values, (value) => colourOf(value, low, high));
    const image = new ImageData(width, height);
    const [pixels, showsMesh] = [new Uint32Array(image.data.buffer), this.#mesh.ariaPressed === 'true'];
    for (let k = 0; k < owners.length; k++) {
      const owner = owners[k];
      if (owner < 0) continue;
      pixels[k] =
        showsMesh && (owner !== owners[k + 1] || owner !== owners[k + width])
          ? darkened(colours[owner])
          : colours[owner];
    }
    const context = this.#canvas.getContext('2d')!;
    context.putImageData(image, 0, 0);
    drawDiscs(context, this.#picture!.discs ?? [], this.#camera);
    const labels = tickLabels([0, 1, 2, 3, 4].map((k) => low + (k / 4) * (high - low)));
    this.#ticks.replaceChildren(...labels.map((label) => element('span', '', label)));
  }
}
