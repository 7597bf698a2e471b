/** Values along the walls, where the picture's slice cuts them. */
import { CurveChart } from './curveChart.js';
import type { Picture } from './data.js';
import { card, chooser, offer } from './dom.js';
import { unpack } from './numbers.js';
import type { Panel } from './panel.js';

export function wallPanel(): Panel {
  const [chart, variable] = [new CurveChart(), chooser('Variable', draw)];
  let picture: Picture | undefined;
  function draw(): void {
    if (!picture) return;
    const { name, values } = picture.wallFields[variable.selectedIndex];
    // Suction is drawn upwards, by custom.
    chart.show(
      { name: `${picture.axes[0]} (m)`, values: unpack(picture.wallPlaces) },
      { name, values: unpack(values) },
      name === 'Cp',
    );
  }
  return {
    root: card('Walls', [chart.reset, variable], chart.root),
    update(data) {
      picture = data.picture;
      if (!picture?.wallPlaces.data) return false;
      offer(
        variable,
        picture.wallFields.map(({ name }) => name),
      );
      draw();
      return true;
    },
  };
}
