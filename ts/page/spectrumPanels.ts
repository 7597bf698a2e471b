/** What the microphones have heard. */
import { CurveChart } from './curveChart.js';
import type { HeardSpectrum } from './data.js';
import { card, chooser, element, offer } from './dom.js';
import { figure, rangeOf, unpack } from './numbers.js';
import type { Panel } from './panel.js';

/** In dB below the highest level. Less than that is round-off, and would squash the rest. */
const depthShown = 100;

/** Two cards, which show the same microphone. */
export function spectrumPanels(): Panel[] {
  let spectra: readonly HeardSpectrum[] = [];
  const views = (
    [
      ['Spectrum', 'density', 'PSD (dB/Hz)'],
      ['Third octaves', 'bands', 'Level (dB)'],
    ] as const
  ).map(([title, curve, label]) => {
    const [chart, summary] = [new CurveChart(true), element('p', 'readout')];
    const microphone = chooser('Microphone', () => {
      const { value } = microphone;
      for (const view of views) view.draw((view.microphone.value = value));
    });
    function draw(name: string): void {
      const spectrum = spectra.find((each) => each.name === name)!;
      const { level, weightedLevel, peak, times, binWidth } = spectrum;
      const levels = unpack(spectrum[curve].levels);
      const floor = rangeOf(levels)[1] - depthShown;
      const shown = levels.findLastIndex((value) => value > floor) + 1;
      chart.show(
        { name: 'Frequency (Hz)', values: unpack(spectrum[curve].frequencies).subarray(0, shown) },
        { name: label, values: levels.subarray(0, shown).map((value) => (value > floor ? value : NaN)) },
      );
      summary.textContent =
        curve === 'bands'
          ? `Overall ${level.toFixed(1)} dB, ${weightedLevel.toFixed(1)} dB(A) re 20 µPa`
          : `Peak at ${figure(peak, 4)} Hz. From ${figure(times[0], 3)} to ${figure(times[1], 3)} s, in bins of ${figure(binWidth, 3)} Hz`;
    }
    return { root: card(title, [chart.reset, microphone], chart.root, summary), microphone, draw };
  });
  return views.map(({ root, microphone, draw }) => ({
    root,
    update(data) {
      spectra = data.spectra ?? [];
      if (spectra.length === 0) return false;
      offer(
        microphone,
        spectra.map(({ name }) => name),
      );
      draw(microphone.value);
      return true;
    },
  }));
}
