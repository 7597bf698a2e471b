// Small turbines and files for the tests of wind farms.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../helpers/environment.js';

/** Gives `read` a file with some content. */
export function reader(t, read, name = 'table.txt') {
  const path = join(scratch(t), name);
  return (content, ...more) => {
    writeFileSync(path, content);
    return read(path, ...more);
  };
}

/** A rotor of 40 m, as rows of speed, watts, thrust coefficient and rpm. */
export const rotor = [
  [4, 20e3, 0.75, 15],
  [8, 180e3, 0.75, 30],
  [12, 500e3, 0.5, 30],
  [25, 500e3, 0.1, 30],
];

export const curvesCsv = `speed,power_kW,Ct,rpm\n${rotor.map(([u, p, ...rest]) => [u, p / 1000, ...rest]).join('\n')}\n`;

export function trbx(rows = rotor) {
  const tags = ['WindSpeed', 'PowerOutput', 'ThrustCoEfficient', 'RotorSpeed'];
  const entries = rows.map(
    (row) => `<Row>${row.map((value, k) => `<${tags[k]}>${value}</${tags[k]}>`).join('')}</Row>`,
  );
  return `<?xml version="1.0"?>
<TurbineType><RotorDiameter>40</RotorDiameter><SelectedHeight>50</SelectedHeight>
  <Turbine3DModel><DiskDiameter>2</DiskDiameter></Turbine3DModel>
  <PerformanceTableList><PerformanceTable><DataTable>${entries.join('\n')}</DataTable></PerformanceTable></PerformanceTableList>
</TurbineType>`;
}

/** The rows of a CSV file with no quoted commas, keyed by heading. */
export function readRows(path) {
  const [names, ...rows] = readFileSync(path, 'utf8')
    .replaceAll('"', '')
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  const valueOf = (text) => (text === '' || Number.isNaN(Number(text)) ? text : Number(text));
  return rows.map((cells) => Object.fromEntries(names.map((name, k) => [name, valueOf(cells[k])])));
}
