import { pathToFileURL } from 'node:url';
import t from 'tap';
import { copyOfTree, install, must, solvesACase, userEnv } from './support.js';

t.setTimeout(600_000);

t.test('an install from a git URL builds itself and runs a case', { timeout: 600_000 }, async (t) => {
  const repository = copyOfTree(t);
  const settings = ['user.name=test', 'user.email=test@localhost', 'commit.gpgsign=false'].flatMap((s) => ['-c', s]);
  const git = (...args) => must(repository, userEnv, 'git', ...settings, ...args);
  git('init');
  git('add', '--all');
  git('commit', '--message', 'The working tree');
  solvesACase(t, install(t, `git+${pathToFileURL(repository)}`, userEnv), userEnv);
});
