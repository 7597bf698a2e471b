import t from 'tap';
import { readLayout } from '../../dist/formats/turbines/layout.js';
import { dataPath, needsData } from '../helpers/environment.js';
import { reader } from './support.js';

const sites = (...names) => [
  { name: names[0] ?? 'T1', easting: 423974.5, northing: 6151447 },
  { name: names[1] ?? 'T2', easting: 424042, northing: 6150891.25 },
];
const plain = 'T1 423974.5 6151447\nT2 424042 6150891.25\n';
const named = (a, b) => plain.replace('T1', a).replace('T2', b);

t.test('layouts as people save them', async (t) => {
  const read = reader(t, readLayout);
  const alike = [
    plain,
    plain.trim().replaceAll(' ', '\t\t').replace('\n', '\r\n\r\n'),
    plain.replaceAll(' ', ', '),
    plain.replaceAll(' ', ',\t'),
    plain.replaceAll('.', ','),
    plain.replaceAll('.', ',').replaceAll(' ', ';'),
    plain.replaceAll(' ', '\u00a0'),
    'T1\t423974.5 6151447 # moved\n# T9 424000 6150000\nT2,424042,6150891.25',
    'sep=;\nT1;423.974,5;6.151.447;\n;;;\nT2;424.042;6.150.891,25;',
    'T1,"423,974.5","6,151,447"\nT2,"424,042","6,150,891.25"',
    'T1;423 974,5;6 151 447\nT2;424\u202f042;6 150 891,25',
    `Horns Rev 1\nExported 2024-01-05\n${plain}`,
    `Layout, revision 3\nTurbine name Easting (m) Northing (m)\n-----\n${plain}`,
    `# name x y\n${plain}`,
    'Turbine ID Northing Easting\nT1 6151447 423974.5\nT2 6150891.25 424042',
    'Type,Y,Lat,Lon,X,No,Name,Notes\nV80,6151447,55.5,7.8,423974.5,1,T1,"a, b"\nV80,6150891.25,55.4,7.8,424042,2,T2',
    '#,N,E\nT1,6151447,423974.5\nT2,6150891.25,424042',
    'name;x;y\n-;km;km\nT1;423.9745;6151.447\nT2;424.042;6150.89125',
    'name,x (kilometres),y (kilometres)\nT1,423.9745,6151.447\nT2,424.042,6150.89125',
    'x y\n423974.5 6151447\n424042 6150891.25',
    'T1 423974.5 6151447 70 V80\nT2 424042 6150891.25 70 V80',
    `\ufeff${plain}`,
    Buffer.from(`\ufeff${plain}`, 'utf16le'),
  ];
  for (const text of alike) t.strictSame(read(text), sites(), JSON.stringify(String(text)));
  t.strictSame(read(named('01', '02')), sites('01', '02'));
  t.strictSame(read(named('WTG 1', 'WTG #2')), sites('WTG 1', 'WTG #2'));
  t.strictSame(read(named('"#1, west"', "L'Île")), sites('#1, west', "L'Île"));
  t.strictSame(read(Buffer.from(named('Mølle', '\x8aibenik'), 'latin1')), sites('Mølle', 'Šibenik'));
  t.strictSame(read('Row 1 2,500,600\nRow 1 3,0,-5.5').map(Object.values), [
    ['Row 1 2', 500, 600],
    ['Row 1 3', 0, -5.5],
  ]);
  t.equal(read('Horns Rev 1\nT1 0 0\nT2 560 0').length, 2);
  t.equal(read('name, x (m), y (m)\nA, 7.5, 1.2\nB, 8.4, 1.2').length, 2, 'a model in a wind tunnel');
});

t.test('a doubtful line is refused by its number', async (t) => {
  const read = reader(t, readLayout);
  const faults = [
    ...['T0 423900', 'T0 4239OO 6151000', 'West 423900 n/a', 'T0 TBD TBD', 'T0;;', 'Site 3 2024'].map((line) => [
      `${line}\n${plain}`,
      /line 1: /,
    ]),
    ['Alpha 5OO 0\nBeta 0 0\nGamma 0 900', /line 1: .*may be a title/],
    [`T0 423900 6151000\nname x y\n${plain}`, /line 1: .*may be a title/],
    [`${plain}T3 424100`, /line 3: .*not a name and two numbers/],
    [`${plain}T3 424100 6150000 5`, /line 3: .*as many numbers/],
    [`${plain}T3 424100 615000`, /line 3: .*km from the middle/],
    [`${plain}#3 424100 6150000`, /line 3: .*a turbine or a remark/],
    [`${plain}T1 424100 6150000`, /line 3: .*same name as line 1/],
    [`${plain}T3 424042 6150891.25`, /line 3: .*same place as line 2/],
    ['T1,423974,5,6151447,5', /line 1: .*more than two numbers/],
    [`${plain}#N/A 424100 6150000`, /line 3: .*no name/],
    ['name,x,y\n#REF!,0,0\nT2,500,0', /line 2: .*no name/],
    ['North East cluster\n1 100 200', /line 1: .*order of the columns/],
    ['Northing/Easting\nT1 100 200', /line 1: .*order of the columns/],
    ['WTG 1 0 0', /line 1: .*more than two numbers/],
    ['423974 6151447 70', /line 1: .*more than two numbers/],
    ['T1;251,865;646,486', /line 1: .*decimals or for thousands/],
    ['name,x,y,height\nT1,423974,70', /line 2: .*3 fields/],
    ['name,x,y\nT1,,6151447', /line 2: .*no easting/],
    ['name,x old,y old,x new,y new\nT1,1,2,3,4', /line 1: .*either could be the easting/],
    ['T1 55.503 7.796\nT2 55.498 7.797', /line 1: .*latitude/],
    ['name,lat,lon\nT1,55,7', /line 1: .*latitudes/],
    ['name,x (ft),y (ft)\nT1,0,0', /line 1: .*metres/],
    ['name,x (US survey foot),y (US survey foot)\nT1,0,0', /line 1: .*metres/],
    ['name x y\n', /no line holds a turbine/],
    ['PK\x03\x04\0\0', /not a small table of text/],
  ];
  for (const [text, message] of faults) t.throws(() => read(text), message, JSON.stringify(text));
});

t.test('Horns Rev', needsData, async (t) => {
  const found = readLayout(dataPath('validation/horns_rev/layout.csv'));
  t.equal(found.length, 80);
  t.equal(found[8].easting - found[0].easting, 7 * 80, 'rows are seven diameters apart');
});
