/** `<case>_report.ipynb`, which plots the report. One that exists may hold the user's work, and is left alone. */
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { replaceText } from '../support/files.js';
import { packagePath } from '../support/installation.js';
import type { CaseFiles } from './caseFiles.js';

export function writeNotebook({ notebook, report, log }: CaseFiles): void {
  if (existsSync(notebook)) return;
  // A string in JSON is one in Python too.
  const [python, reportName, logName] = [packagePath('python'), basename(report), basename(log)].map((text) =>
    JSON.stringify(text),
  );
  const sources = [
    `import sys\nsys.path.append(${python})  # for a Jupyter that was started without bin/activate\nfrom zutil.plot import Report\n\nr = Report()`,
    `r.plot(${reportName})`,
    'r.plot_forces()',
    `r.plot_performance(${logName})`,
  ];
  const cells = sources.map((source) => ({
    cell_type: 'code',
    execution_count: null,
    metadata: {},
    outputs: [],
    source,
  }));
  const kernelspec = { name: 'python3', display_name: 'Python 3', language: 'python' };
  replaceText(
    notebook,
    `${JSON.stringify({ cells, metadata: { kernelspec }, nbformat: 4, nbformat_minor: 4 }, null, 1)}\n`,
  );
}
