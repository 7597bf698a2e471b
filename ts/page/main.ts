/** The report page's script. */
import { discPanel } from './discs.js';
import { element } from './dom.js';
import { feedParent, follow, isFeed } from './feed.js';
import { forcePanel, monitorPanel, residualPanel } from './historyPanels.js';
import { PicturePanel } from './picturePanel.js';
import { spectrumPanels } from './spectrumPanels.js';
import { summaryPanel } from './summaryPanel.js';
import { pointsPanel, sweepPanel } from './sweepPanels.js';
import { notePanel, settingsPanel, timingPanel, warningPanel } from './textPanels.js';
import { followSystemTheme } from './theme.js';
import { wallPanel } from './wallPanel.js';

function showReport(): void {
  followSystemTheme();
  const panels = [
    summaryPanel(),
    warningPanel(),
    new PicturePanel(),
    residualPanel(),
    discPanel(),
    wallPanel(),
    forcePanel(0),
    forcePanel(1),
    monitorPanel(),
    ...spectrumPanels(),
    sweepPanel(false),
    sweepPanel(true),
    pointsPanel(),
    timingPanel(),
    notePanel(),
    settingsPanel(),
  ];
  document.body.append(element('main', '', ...panels.map(({ root }) => root)));
  follow((data) => {
    for (const panel of panels) panel.root.hidden = !panel.update(data);
  });
}

if (isFeed()) feedParent();
else showReport();
