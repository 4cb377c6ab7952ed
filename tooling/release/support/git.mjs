import { run } from './processes.mjs';

/** Settings that let git commit and tag on any machine, whatever its user has set up. */
export const GIT_ENVIRONMENT = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_AUTHOR_NAME: 'Medusa',
  GIT_AUTHOR_EMAIL: 'medusa@example.invalid',
  GIT_COMMITTER_NAME: 'Medusa',
  GIT_COMMITTER_EMAIL: 'medusa@example.invalid',
};

/** Commits all that is in a scratch folder, making it a repository first if it is none. */
export async function commitAll(folder, message) {
  const git = (...args) => run('git', args, { cwd: folder, env: { PATH: process.env.PATH, ...GIT_ENVIRONMENT } });
  await git('init', '--initial-branch=main');
  await git('add', '--all');
  await git('commit', '--allow-empty', '--message', message);
}
